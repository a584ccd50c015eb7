// Small conveniences that any page may use. Every page but the planner works without them.
import { clearTrouble, showFailure, showOffline, showTrouble } from "./trouble.js";

const REFUSED = 409;

document.querySelector("[data-focus]")?.focus();
document.querySelector("[data-in-view]")?.scrollIntoView({ block: "nearest", inline: "center" });

document.addEventListener("htmx:sendError", showOffline);
document.addEventListener("htmx:responseError", ({ detail: { xhr } }) =>
  xhr.status === REFUSED ? showTrouble(xhr.responseText) : showFailure(),
);
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  // A session that has ended answers with the sign-in page, which must not land inside this one.
  if (detail.xhr.responseURL.includes("/accounts/login/")) {
    detail.shouldSwap = false;
    location.reload();
  } else if (!detail.isError && detail.requestConfig.verb === "post") {
    clearTrouble();
  }
});

function closeMenus(except) {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(except);
}
document.addEventListener("click", (event) => closeMenus(event.target));
document.addEventListener("keydown", (event) => event.key === "Escape" && closeMenus(null));

for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", async () => {
    const field = document.getElementById(button.dataset.copy);
    field.select();
    // The clipboard API exists only over HTTPS or on localhost.
    await (navigator.clipboard?.writeText(field.value) ?? document.execCommand("copy"));
    button.textContent = button.dataset.done;
  });
}

document.querySelector("[data-copy-first-row]")?.addEventListener("click", () => {
  const [first, ...rest] = [...document.querySelectorAll("[data-fill-down] tbody tr")].slice(0, 7);
  const values = [...first.querySelectorAll("input")].map((input) => input.value);
  for (const row of rest) {
    row.querySelectorAll("input").forEach((input, column) => (input.value = values[column]));
  }
});

const zones = document.querySelector("[data-guess-zone]");
const zoneHere = Intl.DateTimeFormat().resolvedOptions().timeZone;
if (zones?.value === "UTC" && [...zones.options].some((option) => option.value === zoneHere)) {
  zones.value = zoneHere;
}

const today = document.querySelector("[data-open-on-today] [aria-current=date]");
if (today) {
  const names = today.parentElement.firstElementChild;
  today.closest(".frame").scrollLeft = today.offsetLeft - names.offsetWidth - today.offsetWidth;
}

document.querySelector("[data-print]")?.addEventListener("click", () => window.print());

for (const all of document.querySelectorAll("[data-tick-all]")) {
  all.addEventListener("change", () => {
    for (const box of all.closest("div").querySelectorAll("[type=checkbox]")) box.checked = all.checked;
  });
}
