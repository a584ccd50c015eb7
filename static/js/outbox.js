// Changes wait here, on the device, until the server has answered them. They leave one at a time
// and in order, each with a number by which the server knows a repeat. Any page sends what is left.
import { clearTrouble, showTrouble } from "./trouble.js";

const page = document.getElementById("outbox").dataset;
const PLACE = `wardroster.outbox.${page.user}`;
const PATIENCE = 10_000;
const FIRST_PAUSE = 1000;
const LONGEST_PAUSE = 15_000;
const [FORBIDDEN, NOT_FOUND, REFUSED] = [403, 404, 409];

// "answered" carries a change and the server's answer; "state" is saving, saved, unsaved or refused.
export const outbox = new EventTarget();
const tell = (name, detail) => outbox.dispatchEvent(new CustomEvent(name, { detail }));

let held = { key: crypto.getRandomValues(new Uint32Array(4)).join("-").slice(0, 40), number: 0, changes: [] };
let canStore = true;
let isSending = false;
let isSignedOut = false;
let failures = 0;
let timer;

// Read afresh each time, because other tabs share it.
function load() {
  try {
    if (canStore) held = JSON.parse(localStorage.getItem(PLACE)) ?? held;
  } catch {
    canStore = false;
  }
  return held;
}

function update(change) {
  change(load());
  try {
    localStorage.setItem(PLACE, JSON.stringify(held));
  } catch {
    canStore = false;
  }
}

export const waiting = () => load().changes;

export function post(url, fields) {
  // From the clock, so that numbers still rise if the device forgets the last few.
  update((box) => box.changes.push({ url, fields, number: (box.number = Math.max(box.number + 1, Date.now())) }));
  if (failures || isSignedOut) tell("state", "unsaved");
  flush();
}

async function deliver({ url, fields, number }) {
  const body = new URLSearchParams({ outbox: held.key, number });
  for (const [name, value] of Object.entries(fields)) {
    for (const one of [value].flat()) body.append(name, typeof one === "object" ? JSON.stringify(one) : one);
  }
  const headers = { Accept: "application/json", "X-CSRFToken": page.token };
  const patience = new AbortController(); // iOS 15 has no ready-made signal that times out
  setTimeout(() => patience.abort(), PATIENCE);
  const response = await fetch(url, { method: "POST", body, headers, signal: patience.signal, redirect: "manual" });
  if (response.type === "opaqueredirect") return { isSignedOut: true };
  if (response.status === FORBIDDEN) return { isForbidden: true };
  if (response.status === NOT_FOUND) return { refused: " " };
  if (response.ok || response.status === REFUSED) return response.json();
  throw new Error(`Status ${response.status}`);
}

async function flush() {
  if (isSending || isSignedOut) return;
  clearTimeout(timer);
  isSending = true;
  let wasRefused = false;
  try {
    for (let change; (change = waiting()[0]); ) {
      if (!failures) tell("state", "saving");
      let answer = await deliver(change);
      // Once, it may be this page that is out of date. From a newer page, the answer stands.
      if (answer.isForbidden && change.forbiddenAt < performance.timeOrigin) answer = { refused: " " };
      if (answer.isSignedOut || answer.isForbidden) return stop(change, answer);
      if (failures && !wasRefused) clearTrouble();
      failures = 0;
      update((box) => (box.changes = box.changes.filter(({ number }) => number !== change.number)));
      if (answer.refused) showTrouble(page.notSaved, answer.refused);
      wasRefused ||= Boolean(answer.refused);
      tell("answered", { change, answer });
    }
    if (failures && !wasRefused) clearTrouble(); // another tab has sent them
    failures = 0;
    tell("state", wasRefused ? "refused" : "saved");
  } catch {
    if (!failures) showTrouble(page.waiting);
    tell("state", "unsaved");
    timer = setTimeout(flush, Math.min(FIRST_PAUSE * 2 ** failures++, LONGEST_PAUSE));
  } finally {
    isSending = false;
  }
}

function stop(change, { isForbidden }) {
  isSignedOut = true;
  update((box) => {
    if (isForbidden && box.changes[0]?.number === change.number) box.changes[0].forbiddenAt = Date.now();
  });
  showTrouble(page.signedOut);
  tell("state", "unsaved");
}

const resume = () => (waiting().length || failures) && flush();
addEventListener("online", resume);
addEventListener("beforeunload", (event) => !canStore && waiting().length && event.preventDefault());
// Once the page's other modules are listening.
addEventListener("DOMContentLoaded", resume);
