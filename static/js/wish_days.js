// The calendar's days. A change shows at once, and goes to the server through the outbox.
import { outbox, post, waiting } from "./outbox.js";
import { choices, closedUp, describe, isEmpty, tiers } from "./rankings.js";
import { clearTrouble } from "./trouble.js";

export const calendar = document.getElementById("calendar");
export const words = calendar.dataset;
const url = calendar.getAttribute("action");

export const days = [...calendar.querySelectorAll("[data-wish]")].map((button) => ({
  ...button.dataset,
  ...JSON.parse(button.dataset.wish),
  date: button.value,
  button,
}));

export const every = (weekday) => days.filter((day) => day.weekday === weekday);
export const starsLeft = () => words.allowance - days.filter((day) => day.starred).length;
export const inForce = (day) => (isEmpty(day.own) ? (day.weekly ?? day.usual) : day.own);
// What a star would go on: her usual ranking asks for no day in particular.
export const asked = (day) => closedUp(isEmpty(day.own) ? (day.weekly ?? {}) : day.own);

export function change(chosen, ranking, starred) {
  const fields = {
    day: chosen.map((day) => day.date),
    ranking: closedUp(ranking),
    seen: Object.fromEntries(chosen.map((day) => [day.date, day.own])),
    ...(starred === undefined ? {} : { starred }),
  };
  if (!waiting().length) clearTrouble();
  apply(fields);
  post(url, fields);
  draw();
}

function apply({ day: dates, ranking, starred }) {
  for (const day of days.filter(({ date }) => dates.includes(date))) {
    day.own = ranking;
    day.starred = !isEmpty(ranking) && (starred ?? day.starred);
  }
}

function showWaiting() {
  for (const one of waiting()) if (one.url === url) apply(one.fields);
  draw();
}

function draw() {
  const unsaved = waiting().flatMap((one) => (one.url === url ? one.fields.day : []));
  for (const day of days) {
    const [best = []] = tiers(inForce(day));
    const { name = "", colour = "" } = choices.get(best[0]) ?? {};
    const marks = [
      !isEmpty(day.own) && `own ${colour}`,
      day.starred && "starred",
      day.firm && !isEmpty(day.own) && "firm",
      day.demand && "in-demand",
      unsaved.includes(day.date) && "unsaved",
    ];
    const label = [`${day.name}:`, describe(inForce(day)), day.starred && words.starred, day.firm && words.firm, day.demand];
    day.button.className = ["day", ...marks.filter(Boolean)].join(" ");
    day.button.setAttribute("aria-label", label.filter(Boolean).join(" "));
    day.button.querySelector("span").textContent = name + (best.length > 1 ? "+" : "");
  }
  document.getElementById("stars-used")?.replaceChildren(words.allowance - starsLeft());
}

outbox.addEventListener("answered", ({ detail: { change: sent, answer } }) => {
  if (sent.url === url && answer.days) {
    for (const day of days) Object.assign(day, { firm: false }, answer.days[day.date] ?? { own: {}, starred: false });
  }
  showWaiting();
});
outbox.addEventListener("state", draw);
showWaiting();
