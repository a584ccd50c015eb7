// Joins the planner's grid, buttons, keys and panels.
import { copied, pasted } from "./clipboard.js";
import { Edits } from "./edits.js";
import { Selection } from "./selection.js";

const CODE_PAUSE = 600; // ms to wait for the second letter of a code, where there could be one
const PANEL_PAUSE = 120; // ms of stillness before a cell's panel is fetched

const planner = document.getElementById("planner");
const grid = document.getElementById("grid");
const swapButton = planner.querySelector('[data-action="swap"]');
const shiftButtons = [...planner.querySelectorAll("[data-code]")];
const selection = new Selection(grid);
const edits = new Edits(planner);

const edit = (action, fields) => edits.send(`${planner.dataset.base}edit/${action}/`, fields);

const actions = {
  set: (shift) => edit("set", { cells: selection.names, shift }),
  role: (part) => edit("role", { cells: selection.names, part }),
  second: (part) => edit("second", { cells: selection.names, part }),
  pin() {
    const isPinned = (place) => selection.cellAt(place).classList.contains("pinned");
    edit(selection.places.every(isPinned) ? "unpin" : "pin", { cells: selection.names });
  },
  swap: () => setSwapping(swapping ? null : selection.names),
  undo: () => edit("undo"),
  redo: () => edit("redo"),
};

let swapping = null; // the cells waiting for another to swap with

function setSwapping(cells) {
  swapping = cells;
  swapButton.setAttribute("aria-pressed", Boolean(cells));
  for (const cell of grid.querySelectorAll(".swapping")) cell.classList.remove("swapping");
  if (cells) for (const place of selection.places) selection.cellAt(place).classList.add("swapping");
}

function finishSwap() {
  if (swapping) edit("swap", { cells: swapping, other: selection.nameOf(selection.focus) });
  setSwapping(null);
}

let typed = null; // a code being typed, and the cells it is for

function finishCode() {
  if (!typed) return;
  const { code, cells, timer } = typed;
  clearTimeout(timer);
  typed = null;
  const button = shiftButtons.find(({ dataset }) => dataset.code === code);
  if (button) edit("set", { cells, shift: button.dataset.shift });
  else if (code === "P") actions.pin();
}

function typeLetter(letter) {
  const starting = (code) => shiftButtons.filter(({ dataset }) => dataset.code.startsWith(code));
  if (typed && !starting(typed.code + letter).length) finishCode();
  clearTimeout(typed?.timer);
  const code = (typed?.code ?? "") + letter;
  typed = { code, cells: selection.names, timer: setTimeout(finishCode, CODE_PAUSE) };
  if (starting(code).every(({ dataset }) => dataset.code === code)) finishCode();
}

const clear = () => actions.set("");
const KEYS = {
  Delete: clear,
  Backspace: clear,
  "-": clear,
  ".": actions.pin,
  "/": actions.swap,
  Enter: finishSwap,
  Escape: () => setSwapping(null),
};

grid.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (/^[\p{L}\d]$/u.test(event.key)) {
    typeLetter(event.key.toUpperCase());
  } else if (KEYS[event.key]) {
    finishCode();
    KEYS[event.key]();
  } else {
    return;
  }
  event.preventDefault();
});
grid.addEventListener("click", (event) => event.target.closest(".cell") && finishSwap());

const isInGrid = () => selection.isActive && grid.contains(document.activeElement);
document.addEventListener("copy", (event) => {
  if (!isInGrid()) return;
  event.clipboardData.setData("text/plain", copied(selection));
  event.preventDefault();
});
document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!isInGrid() || !text) return;
  event.preventDefault();
  finishCode();
  edit("paste", pasted(selection, text));
});

document.addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return;
  if (event.target.matches("input")) return;
  event.preventDefault();
  finishCode();
  actions[key === "y" || event.shiftKey ? "redo" : "undo"]();
});

planner.addEventListener("click", (event) => {
  const button = event.target.closest("[data-action]");
  if (!button) return;
  const isOnCells = Boolean(button.closest(".palette"));
  // With nothing selected yet, the first press only shows where the selection is.
  if (isOnCells && !selection.isActive) return selection.moveTo(selection.focus);
  finishCode();
  actions[button.dataset.action](button.dataset.shift);
  if (isOnCells) selection.paint(true);
});

// A link waits for the edits still on their way, and stays put if the last was not saved.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  finishCode();
  if (!edits.unsent) return;
  event.preventDefault();
  if (await edits.queue) location.assign(link.href);
});

planner.addEventListener("submit", (event) => {
  if (!event.target.matches("[data-edit]")) return;
  event.preventDefault();
  edits.send(event.target.action, Object.fromEntries(new FormData(event.target)));
});

let panelTimer;

function showCellPanel() {
  clearTimeout(panelTimer);
  if (!selection.isActive) return;
  const url = `${planner.dataset.base}cell/?cells=${selection.nameOf(selection.focus)}`;
  const panel = { source: "#cell", target: "#cell" };
  panelTimer = setTimeout(() => window.htmx.ajax("GET", url, panel), PANEL_PAUSE);
}

/** With a range selected, Improve offers to regenerate just that range. */
function aimImprove() {
  const link = document.getElementById("improve");
  const cells = selection.names.split(" ").map((name) => name.split(":"));
  const query = new URLSearchParams({ first_day: cells[0][1], last_day: cells.at(-1)[1] });
  for (const nurse of new Set(cells.map(([id]) => id))) query.append("nurses", nurse);
  link.search = cells.length > 1 ? query : "";
}

selection.addEventListener("change", () => {
  finishCode();
  showCellPanel();
  aimImprove();
});
edits.addEventListener("applied", () => {
  // Focus falls to the body when the element that had it is replaced.
  selection.paint(selection.isActive && document.activeElement === document.body);
  showCellPanel();
});

/** Her row may be further down than has been fetched, or outside the chosen view. */
async function followHash() {
  if (!location.hash.includes(":")) return;
  while (!selection.moveToName(location.hash.slice(1))) {
    const more = grid.querySelector("tr[hx-get]");
    if (!more) return void (location.search && location.assign(planner.dataset.base + location.hash));
    await window.htmx.ajax("GET", more.getAttribute("hx-get"), { source: more, target: more, swap: "outerHTML" });
    if (more.isConnected) return;
  }
}
window.addEventListener("hashchange", followHash);
followHash();

// Sideways only, so that the heading stays in sight.
const firstGap = [...grid.querySelectorAll("#cover .short")]
  .map((count) => count.parentElement)
  .sort((a, b) => a.cellIndex - b.cellIndex)[0];
const frame = grid.parentElement;
if (!selection.isActive && firstGap?.offsetLeft + firstGap?.offsetWidth > frame.clientWidth) {
  frame.scrollLeft = firstGap.offsetLeft - frame.clientWidth * 0.6;
}

// So that a cell which takes the focus is not left under the cover totals.
const totals = document.getElementById("cover");
new ResizeObserver(() => (frame.style.scrollPaddingBottom = `${totals.offsetHeight}px`)).observe(totals);
