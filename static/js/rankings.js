// A ranking is {choice: place}, as on the server. The choices are those of the page's brushes.
const words = document.getElementById("calendar").dataset;
const anyOf = (keys) => {
  const names = keys.map((key) => choices.get(key).name);
  return [names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(` ${words.or} `);
};

export const choices = new Map(
  [...document.querySelectorAll("[data-colour]")].map((brush) => [
    brush.value,
    { name: brush.parentElement.textContent, colour: brush.dataset.colour },
  ]),
);

export const isEmpty = (ranking) => Object.keys(ranking).length === 0;

// The choices in each place, the first place first. Shifts that the ward has retired drop out.
export function tiers(ranking) {
  const listed = [...choices.keys()].filter((key) => ranking[key]);
  const places = [...new Set(listed.map((key) => ranking[key]))].sort((a, b) => a - b);
  return places.map((place) => listed.filter((key) => ranking[key] === place));
}

export const closedUp = (ranking) =>
  Object.fromEntries(tiers(ranking).flatMap((tier, index) => tier.map((key) => [key, index + 1])));

export const same = (one, other) => JSON.stringify(tiers(one)) === JSON.stringify(tiers(other));

export function describe(ranking, { leftOut = false } = {}) {
  const order = tiers(ranking).map(anyOf).join(words.then);
  if (!order) return words.noPreference;
  const others = [...choices.keys()].filter((key) => !ranking[key]);
  return leftOut && others.length ? `${order}. ${words.not.replace("{others}", () => anyOf(others))}` : `${order}.`;
}
