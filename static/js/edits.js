// Sends edits one at a time, each with the revision that the one before it produced.
import { clearTrouble, showFailure, showOffline, showTrouble } from "./trouble.js";

export class Edits extends EventTarget {
  constructor(planner) {
    super();
    this.planner = planner;
    this.queue = Promise.resolve();
  }

  send(url, fields = {}) {
    this.queue = this.queue.then(async () => {
      this.planner.setAttribute("aria-busy", "true");
      try {
        await this.#post(url, fields);
      } finally {
        this.planner.removeAttribute("aria-busy");
      }
    });
  }

  async #post(url, fields) {
    const { revision, csrf } = this.planner.dataset;
    let response;
    try {
      response = await fetch(url, {
        method: "POST",
        headers: { Accept: "application/json", "X-CSRFToken": csrf },
        body: new URLSearchParams({ revision, ...fields }),
      });
    } catch {
      return showOffline();
    }
    const answer = await response.json().catch(() => null);
    if (!answer) return showFailure();
    if (answer.refused) return showTrouble(answer.refused, answer.stale ? this.#reloadLink() : "");
    clearTrouble();
    this.planner.dataset.revision = answer.revision;
    this.#show(answer.html);
  }

  #show(html) {
    const template = Object.assign(document.createElement("template"), { innerHTML: html });
    for (const part of template.content.querySelectorAll("[id]")) {
      document.getElementById(part.id)?.replaceWith(part);
      window.htmx.process(part);
    }
    this.dispatchEvent(new Event("applied"));
  }

  #reloadLink() {
    const { base, reload } = this.planner.dataset;
    return Object.assign(document.createElement("a"), { href: base, textContent: reload });
  }
}
