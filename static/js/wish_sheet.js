// The sheet that slides up to rank one day. Each tap in it is a change of its own.
import { outbox } from "./outbox.js";
import { choices, describe, isEmpty } from "./rankings.js";
import { asked, calendar, change, every, inForce, starsLeft, words } from "./wish_days.js";

const MOST_PLACES = 4;
const part = (id) => document.getElementById(id);
const [sheet, star] = [part("sheet"), part("star")];
const form = sheet.querySelector("form");
const row = (key) => [...form.querySelectorAll(`input[name="${key}"]`)];
let day;
let useOnMoreDays;

export function openSheet(chosen, onMoreDays) {
  [day, useOnMoreDays] = [chosen, onMoreDays];
  part("sheet-title").textContent = day.title;
  part("sheet-demand").textContent = day.demand;
  part("every").textContent = calendar.querySelector(`.weekday[value="${day.weekday}"]`).getAttribute("aria-label");
  showPlaces(asked(day));
  refresh();
  sheet.showModal();
}

function showPlaces(ranking) {
  for (const key of choices.keys()) {
    const place = isEmpty(ranking) ? null : Math.min(ranking[key] ?? 0, MOST_PLACES);
    for (const input of row(key)) input.checked = Number(input.value) === place;
  }
}

function readPlaces() {
  const typed = [...choices.keys()].map((key) => [key, row(key).find((input) => input.checked)?.value]);
  const placed = typed.filter(([, place]) => Number(place));
  if (placed.length) return Object.fromEntries(placed.map(([key, place]) => [key, Number(place)]));
  // A No by itself means that anything else will do.
  const others = Object.fromEntries(typed.filter(([, place]) => !place).map(([key]) => [key, 1]));
  showPlaces(others);
  return others;
}

function refresh() {
  const hasWish = !isEmpty(asked(day));
  const text = describe(inForce(day), { leftOut: true });
  part("sheet-wish").textContent = isEmpty(day.own) ? `${words.follows} ${text}` : text;
  part("every").disabled = part("more-days").disabled = !hasWish;
  part("clear").disabled = isEmpty(day.own);
  if (!star) return;
  star.checked = day.starred;
  star.disabled = !day.starred && !(hasWish && starsLeft() > 0);
  part("stars-left").textContent = part("stars-left").dataset.text.replace("{number}", Math.max(starsLeft(), 0));
}

form.addEventListener("change", ({ target }) => {
  if (target === star) change([day], asked(day), star.checked);
  else change([day], readPlaces());
  refresh();
});
part("every").addEventListener("click", () => {
  change(every(day.weekday), asked(day));
  sheet.close();
});
part("more-days").addEventListener("click", () => {
  useOnMoreDays(asked(day));
  sheet.close();
});
part("clear").addEventListener("click", () => {
  change([day], {});
  sheet.close();
});
sheet.addEventListener("click", ({ target }) => target === sheet && sheet.close());

// The page's own banner is out of reach behind the sheet.
outbox.addEventListener("state", ({ detail: state }) => {
  const banner = part("trouble");
  part("sheet-trouble").hidden = banner.hidden;
  if (part("sheet-trouble").textContent !== banner.textContent) part("sheet-trouble").textContent = banner.textContent;
  if (sheet.open && state === "refused") showPlaces(asked(day));
  if (sheet.open) refresh();
});
