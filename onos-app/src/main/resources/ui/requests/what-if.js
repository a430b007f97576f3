/** Asks whether a flow would fit, says why not and what would, and admits it. */
/** @import {Child} from "../common/dom.js" */
/** @import {Decision, FlowRequest, Reason} from "../common/types.js" */
import * as api from "../common/api.js";
import { byId, el, onAction, patch } from "../common/dom.js";
import { addressOf } from "../common/selection.js";
import { time } from "../common/units.js";
import { badge, button, caveatOf, facts, notice, route } from "../common/widgets.js";
import { FieldError, fromRequest, fromSuggestion, toParameters, toRequest } from "./fields.js";
import { RequestForm } from "./form.js";
import { reasonView } from "./reason.js";

export class WhatIf {
  #answer = byId("answer", HTMLElement);
  #form = new RequestForm({ submit: () => this.#check(), edit: () => this.#forget() });
  /** Counts questions and edits: an answer is shown only for what the form holds now. */
  #version = 0;
  #admitting = false;
  /** @type {Map<string, string>} */
  #suggested = new Map();
  #onChange;

  /** @param {() => void} onChange called when flows or decisions have changed */
  constructor(onChange) {
    this.#onChange = onChange;
    byId("admit", HTMLElement).addEventListener("click", () => this.#admit());
    onAction(this.#answer, "apply", (field) => {
      this.#form.set(field, this.#suggested.get(field) ?? "");
      this.#answer.focus();
      this.#check();
    });
  }

  /** @param {string[]} names */
  offerEndpoints(names) {
    this.#form.offerEndpoints(names);
  }

  /** @param {FlowRequest} request an earlier one, to be asked again */
  tryOut(request) {
    this.#form.fill(fromRequest(request));
    this.#answer.focus();
    this.#check();
  }

  /** The answer to an admission is never dropped, since it tells of a change. */
  #forget() {
    if (!this.#admitting) {
      this.#version++;
      this.#form.blame(null);
      patch(this.#answer);
    }
  }

  async #check() {
    if (!this.#admitting) {
      await this.#ask(() => api.whatIf(toParameters(this.#form.read())));
    }
  }

  async #admit() {
    if (this.#admitting) {
      return;
    }
    const asked = this.#ask(() => api.admit(toRequest(this.#form.read())));
    this.#admitting = true;
    const decision = await asked;
    this.#admitting = false;
    if (decision?.admitted) {
      location.hash = addressOf("flow", decision.id);
    }
    this.#onChange();
  }

  /** @param {() => Promise<Decision>} question */
  async #ask(question) {
    this.#forget();
    const version = this.#version;
    patch(this.#answer, el("p", { class: "quiet" }, "Deciding…"));
    try {
      const decision = await question();
      if (version === this.#version) {
        patch(this.#answer, ...(decision.reason ? this.#refusal(decision, decision.reason) : admission(decision)));
      }
      return decision;
    } catch (error) {
      if (version === this.#version) {
        patch(this.#answer, notice("bad", api.messageOf(error)));
        this.#form.blame(error instanceof api.ApiError || error instanceof FieldError ? error.field : null);
      }
      return null;
    }
  }

  /** @type {(decision: Decision, reason: Reason) => Child[]} */
  #refusal({ outcome }, reason) {
    this.#suggested = new Map(fromSuggestion(reason.suggestion));
    const offers = [...this.#suggested].map(([field, text]) =>
      this.#form.has(field) ? button({ "data-apply": field }, `${field} ${text}`) : el("span", {}, `${field} ${text}`),
    );
    return [
      el("p", {}, badge("bad", `${outcome ? "Refused" : "Would be refused"}: ${reason.code}`)),
      reasonView(reason),
      offers.length > 0 && el("p", { class: "offers" }, el("strong", {}, "Would fit with one of:"), ...offers),
    ];
  }
}

/** @type {(decision: Decision) => Child[]} */
function admission(decision) {
  const { outcome, bound, deadline, method, path } = decision;
  const title = outcome === "unchanged" ? "Already admitted" : outcome ? "Admitted" : "Would fit";
  return [
    el("p", {}, badge("good", title)),
    facts({
      [deadline === null ? "Least bound" : "Bound"]: `${time(bound)} (${method})`,
      Slack: deadline !== null && bound !== null && time(deadline - bound),
      Route: route(path),
    }),
    caveatOf(decision),
  ];
}
