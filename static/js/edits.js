// Sends edits one at a time, each with the revision that the one before it produced.
import { clearTrouble, showFailure, showOffline, showTrouble } from "./trouble.js";

export class Edits extends EventTarget {
  constructor(planner) {
    super();
    this.planner = planner;
    this.queue = Promise.resolve(true); // resolves to whether the last edit was saved
    this.unsent = 0;
    window.addEventListener("beforeunload", (event) => this.unsent && event.preventDefault());
  }

  send(url, fields = {}) {
    this.#count(+1);
    this.queue = this.queue
      .then(() => this.#post(url, fields))
      .catch(showFailure)
      .finally(() => this.#count(-1));
  }

  #count(change) {
    this.unsent += change;
    this.planner.setAttribute("aria-busy", this.unsent > 0);
  }

  async #post(url, fields) {
    const { revision, csrf } = this.planner.dataset;
    let response;
    try {
      response = await fetch(url + location.search, {
        method: "POST",
        headers: { Accept: "application/json", "X-CSRFToken": csrf },
        body: new URLSearchParams({ revision, ...fields }),
      });
    } catch {
      return showOffline();
    }
    // The session has ended. The reload leads to the sign-in page, and from there back here.
    if (response.redirected) return void setTimeout(() => location.reload());
    const answer = await response.json();
    if (answer.refused) return showTrouble(answer.refused, answer.stale ? this.#reloadLink() : "");
    clearTrouble();
    this.planner.dataset.revision = answer.revision;
    this.#show(answer.html);
    return true;
  }

  #show(html) {
    const template = Object.assign(document.createElement("template"), { innerHTML: html });
    const { action } = document.activeElement.dataset;
    for (const part of template.content.querySelectorAll("[id]")) {
      document.getElementById(part.id)?.replaceWith(part);
      window.htmx.process(part);
    }
    // Undo and Redo have been replaced, and whoever is pressing one may press it again.
    if (action && document.activeElement === document.body) {
      this.planner.querySelector(`[data-action="${action}"]`).focus();
    }
    this.dispatchEvent(new Event("applied"));
  }

  #reloadLink() {
    const { base, reload } = this.planner.dataset;
    return Object.assign(document.createElement("a"), { href: base, textContent: reload });
  }
}
