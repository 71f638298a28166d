/** Makes the matrix one stop for Tab, with the keys of WAI-ARIA's grid pattern inside it. */
export function navigateGrid(matrix, { rows, onMove, onOpen }) {
  const PAGE = 15;
  let current = rows[0].cells[1];
  current.tabIndex = 0;

  function makeCurrent(cell) {
    if (cell === current) return;
    cell.tabIndex = 0;
    current.removeAttribute("tabindex");
    current = cell;
  }

  function focus(cell = current) {
    makeCurrent(cell);
    cell.focus({ preventScroll: true });
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  function cellAfter({ key, ctrlKey }) {
    const shown = rows.filter(({ hidden }) => !hidden);
    const step = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
      PageUp: [-PAGE, 0],
      PageDown: [PAGE, 0],
      Home: [ctrlKey ? -Infinity : 0, -Infinity],
      End: [ctrlKey ? Infinity : 0, Infinity],
    }[key];
    if (!step) return undefined;
    const clamp = (index, first, list) => list[Math.max(first, Math.min(index, list.length - 1))];
    const row = clamp(shown.indexOf(current.parentElement) + step[0], 0, shown);
    return clamp(current.cellIndex + step[1], 1, row.cells);
  }

  matrix.addEventListener("keydown", (event) => {
    // With these, an arrow goes back or forward in the history.
    if (event.altKey || event.metaKey) return;
    const opens = event.key === "Enter" || event.key === " ";
    const cell = opens ? current : cellAfter(event);
    if (!cell) return;
    event.preventDefault();
    (opens ? onOpen : onMove)(cell);
    focus(cell);
  });
  matrix.addEventListener("click", ({ target }) => {
    const row = target.closest("tr[data-case]");
    // A drag that selects an id is no click.
    if (!row || (!getSelection().isCollapsed && !target.closest("td"))) return;
    const cell = target.closest("td") ?? row.querySelector(".fail") ?? row.cells[current.cellIndex];
    onOpen(cell);
    focus(cell);
  });

  /** Moves the stop for Tab to a row that the filters left, and to `column` if given. */
  function keepReachable(column = current.cellIndex) {
    const { parentElement: row } = current;
    makeCurrent((row.hidden ? rows.find(({ hidden }) => !hidden) ?? row : row).cells[column]);
  }

  return { focus, keepReachable };
}
