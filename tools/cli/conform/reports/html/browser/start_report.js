// The files in this folder run in the report, as the source of their one function, so each refers to
// nothing outside itself. They are JavaScript because the DOM's types clash with Deno's.

/** Joins the filters, the grid and the detail panel, and keeps their state in the address. */
export function startReport(filterRows, navigateGrid, showDetail) {
  const byId = (id) => document.getElementById(id);
  const [form, matrix, panel] = ["filters", "matrix", "detail"].map(byId);
  const headings = [...matrix.tHead.rows[0].cells];
  const rows = [...matrix.querySelectorAll("tr[data-case]")];
  const templates = [...byId("templates").children];
  const columnOf = (name) => headings.findLastIndex((heading) => heading.title === name);
  const controls = [...form.elements].filter(({ name }) => name);
  const grid = navigateGrid(matrix, {
    rows,
    onMove: (cell) => openCell && open(cell),
    onOpen: open,
  });
  let openCell;

  function applyFilters() {
    const filters = Object.fromEntries(new FormData(form));
    const column = filters.target ? columnOf(filters.target) : undefined;
    const count = filterRows(rows, { ...filters, column, templates });
    headings.forEach((heading, index) => heading.classList.toggle("chosen", index === column));
    const all = `${rows.length} case${rows.length === 1 ? "" : "s"}`;
    byId("count").textContent = count === rows.length ? all : `${count} of ${all}`;
    byId("nothing").hidden = count > 0;
    matrix.parentElement.scrollTop = 0;
    grid.keepReachable(column);
    if (openCell?.parentElement.hidden) open(undefined);
  }

  /** Shows the details of `cell`, or closes the panel. */
  function open(cell) {
    openCell?.removeAttribute("aria-selected");
    openCell = cell;
    cell?.setAttribute("aria-selected", "true");
    panel.hidden = !cell;
    if (cell) showDetail(cell, { heading: headings[cell.cellIndex], templates });
    saveView();
  }

  function close() {
    const cell = openCell;
    open(undefined);
    if (cell) grid.focus(cell);
  }

  function saveView() {
    const view = new URLSearchParams([...new FormData(form)].filter(([, value]) => value));
    if (openCell) {
      view.set("case", openCell.parentElement.dataset.case);
      view.set("of", headings[openCell.cellIndex].title);
    }
    try {
      history.replaceState(null, "", `#${view}`);
    } catch {
      // A sandboxed frame may not change its address, and browsers limit how often a page does.
    }
  }

  function loadView() {
    // Any other fragment names a section.
    if (!location.hash.includes("=")) return;
    const view = new URLSearchParams(location.hash.slice(1));
    form.reset();
    for (const control of controls) {
      if (control.type === "checkbox") control.checked = view.has(control.name);
      else control.value = view.get(control.name) ?? "";
      if (control.selectedIndex < 0) control.selectedIndex = 0;
    }
    applyFilters();
    const row = rows.find(({ dataset, hidden }) => dataset.case === view.get("case") && !hidden);
    const cell = view.get("of") ? row?.cells[columnOf(view.get("of"))] : undefined;
    open(cell);
    byId("cases").scrollIntoView();
    grid.focus(cell);
  }

  function onFilter() {
    applyFilters();
    saveView();
  }

  form.hidden = false;
  form.addEventListener("input", onFilter);
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target.tagName !== "INPUT") return;
    event.preventDefault();
    grid.focus();
  });
  byId("clear").addEventListener("click", () => {
    form.reset();
    onFilter();
  });
  byId("close").addEventListener("click", close);
  addEventListener("keydown", (event) => {
    if (event.target.type === "search" || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape") close();
    if (event.key !== "/") return;
    event.preventDefault();
    form.elements.search.focus();
  });
  addEventListener("hashchange", loadView);
  loadView();
}
