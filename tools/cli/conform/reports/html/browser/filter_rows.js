/**
 * Hides the rows of the matrix that do not match, and gives how many are left. `level`, `outcome`
 * and the words of a message have to hold of one and the same cell, which is in `column` if given.
 */
export function filterRows(rows, { search, area, level, outcome, disagree, column, templates }) {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const messages = new Map();

  function messageOf(cell) {
    const [, verdict] = cell.dataset.parts.split(" ");
    if (!messages.has(verdict)) {
      messages.set(verdict, templates[verdict].content.lastChild.textContent.toLowerCase());
    }
    return messages.get(verdict);
  }

  function matches(row) {
    if (area && row.parentElement.dataset.area !== area) return false;
    if (disagree && !("disagree" in row.dataset)) return false;
    const [heading, ...cells] = row.cells;
    const text = `${heading.textContent} ${row.dataset.section}`.toLowerCase();
    const missing = words.filter((word) => !text.includes(word));
    return (column ? [cells[column - 1]] : cells).some((cell) =>
      [level, outcome].every((name) => !name || cell.classList.contains(name)) &&
      missing.every((word) => cell.dataset.parts && messageOf(cell).includes(word))
    );
  }

  const shown = new Set(rows.filter(matches));
  for (const row of rows) row.hidden = !shown.has(row);
  const shownGroups = new Set([...shown].map((row) => row.parentElement));
  for (const group of new Set(rows.map((row) => row.parentElement))) {
    group.hidden = !shownGroups.has(group);
  }
  return shown.size;
}
