/** Releases a flow, after asking. */
import * as api from "../common/api.js";
import { byId, patch } from "../common/dom.js";
import { NOTHING } from "../common/selection.js";

export class ReleaseDialog {
  #dialog = byId("release", HTMLDialogElement);
  #error = byId("release-error", HTMLElement);
  #id = "";
  #onReleased;

  /** @param {() => void} onReleased */
  constructor(onReleased) {
    this.#onReleased = onReleased;
    byId("release-cancel", HTMLElement).addEventListener("click", () => this.#dialog.close());
    byId("release-confirm", HTMLElement).addEventListener("click", () => this.#release());
  }

  /** @param {string} id */
  ask(id) {
    this.#id = id;
    patch(byId("release-id", HTMLElement), id);
    patch(this.#error);
    this.#dialog.showModal();
  }

  async #release() {
    try {
      await api.release(this.#id);
    } catch (error) {
      patch(this.#error, api.messageOf(error));
      return;
    }
    this.#dialog.close();
    location.hash = NOTHING;
    this.#onReleased();
  }
}
