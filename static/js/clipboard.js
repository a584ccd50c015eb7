// A range of cells as a spreadsheet copies it: tabs between days, and a line for each nurse.

export function copied(selection) {
  const lines = new Map();
  for (const place of selection.places) {
    lines.set(place[0], [...(lines.get(place[0]) ?? []), selection.cellAt(place).textContent.trim()]);
  }
  return [...lines.values()].map((codes) => `${codes.join("\t")}\n`).join("");
}

/** The cells and their codes. A block fills a larger selection by repeating, and stops at the edge. */
export function pasted(selection, text) {
  const block = text.replace(/\r?\n$/, "").split(/\r?\n/).map((line) => line.split("\t"));
  const { places } = selection;
  const [[top, left], [bottom, right]] = [places[0], places.at(-1)];
  const width = Math.max(...block.map((line) => line.length));
  const rows = Math.min(Math.max(block.length, bottom - top + 1), selection.rows.length - top);
  const days = Math.min(Math.max(width, right - left + 1), selection.days.length - left);
  const [cells, codes] = [[], []];
  for (let row = 0; row < rows; row++) {
    for (let day = 0; day < days; day++) {
      cells.push(selection.nameOf([top + row, left + day]));
      codes.push(block[row % block.length][day % width] ?? "");
    }
  }
  return { cells: cells.join(" "), codes: codes.join("\t") };
}
