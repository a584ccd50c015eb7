// The calendar of wishes: pick a brush, then tap days or the name of a weekday.
import { outbox, post, waiting } from "./outbox.js";
import { describe, isEmpty, same } from "./rankings.js";
import { showTrouble } from "./trouble.js";
import { asked, calendar, change, days, every, starsLeft, words } from "./wish_days.js";
import { openSheet } from "./wish_sheet.js";

const prompt = document.getElementById("prompt");
const usualPrompt = prompt.textContent;
const send = document.getElementById("send");
let carried; // a whole ranking, taken from the sheet as a brush
let isSent = false;
let afterSaving;

function carry(ranking) {
  carried = ranking;
  for (const brush of calendar.elements.brush) brush.checked = false;
  prompt.textContent = words.tapMore.replace("{wish}", () => describe(ranking));
}

calendar.addEventListener("change", () => {
  carried = null;
  prompt.textContent = usualPrompt;
});

function toggleStar([day, ...more]) {
  if (more.length || isEmpty(asked(day))) showTrouble(words.nothingToStar);
  else if (!day.starred && starsLeft() <= 0) showTrouble(words.noStars);
  else change([day], asked(day), !day.starred);
}

calendar.addEventListener("submit", (event) => {
  event.preventDefault();
  const { name, value } = event.submitter;
  const chosen = name === "weekday" ? every(value) : days.filter((day) => day.date === value);
  const brush = calendar.elements.brush.value;
  if (!chosen.length) return;
  if (brush === "rank") return openSheet(chosen[0], carry);
  if (brush === "star") return toggleStar(chosen);
  const ranking = carried ?? { [brush]: 1 };
  change(chosen, chosen.every((day) => same(day.own, ranking)) ? {} : ranking);
});
// Enter on a brush would press the form's first button, which is every first day of the week.
calendar.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.name === "brush") event.preventDefault();
});

send?.addEventListener("submit", (event) => {
  event.preventDefault();
  post(send.getAttribute("action"), {});
  document.getElementById("saved").scrollIntoView({ block: "center" });
});

for (const form of document.querySelectorAll("[data-after-saving]")) {
  form.addEventListener("submit", (event) => {
    if (!waiting().length) return;
    event.preventDefault();
    afterSaving = form;
  });
}

outbox.addEventListener("answered", ({ detail }) => (isSent = detail.change.url === send?.getAttribute("action")));
outbox.addEventListener("state", ({ detail: state }) => {
  const isBad = state === "unsaved" || state === "refused";
  const text = isBad ? words.unsaved : words[state === "saved" && isSent ? "sent" : state];
  for (const status of document.querySelectorAll("[data-status]")) {
    status.textContent = text;
    status.classList.toggle("bad", isBad);
    status.classList.toggle("good", state === "saved");
  }
  calendar.classList.toggle("stalled", state === "unsaved");
  if (state === "saved") afterSaving?.submit();
  if (state === "saved" || state === "refused") afterSaving = null;
});
