// A rectangle of cells in the grid, moved by mouse and keyboard. It holds places, not elements,
// because an edit replaces whole rows.
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const clamp = (value, last) => Math.max(0, Math.min(value, last));
const between = (a, b) => Array.from({ length: Math.abs(a - b) + 1 }, (_, i) => Math.min(a, b) + i);

export class Selection extends EventTarget {
  constructor(table) {
    super();
    this.table = table;
    this.days = [...table.querySelectorAll("[data-day]")].map((heading) => heading.dataset.day);
    this.firstDay = table.querySelector("[data-day]").cellIndex;
    this.rows = table.tBodies[0].getElementsByClassName("nurse"); // it follows the page
    this.anchor = this.focus = [0, 0];
    if (this.rows.length) this.cellAt(this.focus).tabIndex = 0;
    this.isActive = false;

    table.addEventListener("mousedown", (event) => this.#point(event, event.shiftKey));
    table.addEventListener("mouseover", (event) => event.buttons === 1 && this.#point(event, true));
    table.addEventListener("focusin", () => this.isActive || this.moveTo(this.focus));
    table.addEventListener("keydown", (event) => this.#step(event));
  }

  cellAt([row, day]) {
    return this.rows[row].cells[day + this.firstDay];
  }

  /** A cell as the server names it. */
  nameOf([row, day]) {
    return `${this.rows[row].dataset.nurse}:${this.days[day]}`;
  }

  get places() {
    const days = between(this.anchor[1], this.focus[1]);
    return between(this.anchor[0], this.focus[0]).flatMap((row) => days.map((day) => [row, day]));
  }

  get names() {
    return this.places.map((place) => this.nameOf(place)).join(" ");
  }

  moveTo([row, day], extend = false) {
    if (!this.rows.length) return;
    this.isActive = true;
    this.focus = [clamp(row, this.rows.length - 1), clamp(day, this.days.length - 1)];
    if (!extend) this.anchor = this.focus;
    this.paint(true);
    this.dispatchEvent(new Event("change"));
  }

  moveToName(name) {
    const [nurse, day] = name.split(":");
    const row = [...this.rows].findIndex((candidate) => candidate.dataset.nurse === nurse);
    if (row >= 0) this.moveTo([row, this.days.indexOf(day)]);
    return row >= 0;
  }

  paint(takeFocus) {
    if (!this.rows.length) return;
    const focused = this.cellAt(this.focus);
    focused.tabIndex = 0;
    if (takeFocus) focused.focus();
    for (const cell of this.table.querySelectorAll("[aria-selected], [tabindex]")) {
      cell.removeAttribute("aria-selected");
      if (cell !== focused) cell.removeAttribute("tabindex");
    }
    if (this.isActive) {
      for (const place of this.places) this.cellAt(place).setAttribute("aria-selected", "true");
    }
  }

  #point(event, extend) {
    const cell = event.target.closest(".cell");
    if (!cell || event.button !== 0) return;
    event.preventDefault();
    this.moveTo([[...this.rows].indexOf(cell.parentElement), cell.cellIndex - this.firstDay], extend);
  }

  #step(event) {
    const far = this.days.length;
    const step = STEPS[event.key] ?? { Home: [0, -far], End: [0, far] }[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    this.moveTo([this.focus[0] + step[0], this.focus[1] + step[1]], event.shiftKey);
  }
}
