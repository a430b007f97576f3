/** Keeps the panels up to date by polling. */
import { messageOf } from "./api.js";
import { byId, patch } from "./dom.js";

const PAUSE_MS = 2000;
/** A slow answer lengthens the pause, so that an open page takes little of a busy controller's time. */
const PAUSE_PER_ANSWER_TIME = 4;
const LONGEST_PAUSE_MS = 15_000;
const PATIENCE_MS = 15_000;

/**
 * @template T
 * @typedef {object} Source
 * @property {(signal: AbortSignal) => Promise<T>} load
 * @property {(data: T) => void} show
 * @property {(problem: string) => void} report gets the empty text when all is well
 */

/**
 * One panel's questions. Only the answer to the latest is shown.
 *
 * @template T
 */
class Feed {
  #source;
  #isLive;
  #asking = new AbortController();
  #timer = 0;

  /**
   * @param {Source<T>} source
   * @param {() => boolean} isLive
   */
  constructor(source, isLive) {
    this.#source = source;
    this.#isLive = isLive;
  }

  async refresh() {
    clearTimeout(this.#timer);
    this.#asking.abort();
    this.#asking = new AbortController();
    const { signal } = this.#asking;
    const start = performance.now();
    try {
      const data = await this.#source.load(AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MS)]));
      signal.throwIfAborted();
      this.#source.show(data);
      this.#source.report("");
    } catch (error) {
      if (signal.aborted) {
        return;
      }
      this.#source.report(messageOf(error));
    }
    const pause = Math.min(LONGEST_PAUSE_MS, Math.max(PAUSE_MS, PAUSE_PER_ANSWER_TIME * (performance.now() - start)));
    this.#timer = window.setTimeout(() => this.#isLive() && this.refresh(), pause);
  }
}

/** All feeds. They rest while the page is hidden or the operator has paused it. */
export class Feeds {
  /** @type {{refresh(): void}[]} */
  #feeds = [];
  #live;

  /** @param {HTMLInputElement} live */
  constructor(live) {
    this.#live = live;
    const resume = () => this.#isLive() && this.refresh();
    live.addEventListener("change", resume);
    document.addEventListener("visibilitychange", resume);
  }

  /**
   * @template T
   * @param {Source<T>} source
   * @returns {{refresh(): void}}
   */
  add(source) {
    const feed = new Feed(source, () => this.#isLive());
    this.#feeds.push(feed);
    return feed;
  }

  refresh() {
    this.#feeds.forEach((feed) => feed.refresh());
  }

  #isLive() {
    return this.#live.checked && !document.hidden;
  }
}

/**
 * Reports a feed's problems at the top of its panel.
 *
 * @param {string} panel the panel's id
 * @returns {(problem: string) => void}
 */
export function reportIn(panel) {
  const notice = byId(`${panel}-error`, HTMLElement);
  return (problem) => patch(notice, problem && `Not up to date. ${problem}`);
}
