/** Fills the detail panel for `cell`, which stands under `heading`. */
export function showDetail(cell, { heading, templates }) {
  const byId = (id) => document.getElementById(id);
  const { case: id, rerun } = cell.parentElement.dataset;
  const [demand = "The run ended before this case.", verdict = "", bytes = ""] =
    cell.dataset.parts?.split(" ").map((number) => templates[number].content.cloneNode(true)) ?? [];
  const [command, copy] = [byId("detail-command"), byId("copy")];
  byId("detail-case").textContent = id;
  byId("detail-target").textContent = heading.title;
  byId("detail-body").replaceChildren(demand, verdict);
  byId("detail-bytes").replaceChildren(bytes);
  byId("detail").scrollTop = 0;
  command.textContent = heading.dataset.command + rerun;
  copy.textContent = "Copy";
  copy.onclick = async () => {
    try {
      await navigator.clipboard.writeText(command.textContent);
      copy.textContent = "Copied";
    } catch {
      // Where the page may not use the clipboard, the reader's own Ctrl-C does.
      getSelection().selectAllChildren(command);
    }
  };
}
