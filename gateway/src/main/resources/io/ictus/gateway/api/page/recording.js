/**
 * What has been fetched of one session in one montage and set of filters, around the page that is shown.
 * @import { Values } from "./api.js"
 * @import { Trace, Traces } from "./types.js"
 * @typedef {Pick<Traces, "fromSeconds" | "toSeconds" | "traces">} Stretch
 */
import { Refusal, get } from "./api.js";

const KEPT_SECONDS = 120;
const MAX_REQUEST_SECONDS = 60;
/** EEG that was not stored is asked for again after this, since it may only have been late. */
const EMPTY_MILLIS = 10_000;

export class Recording {
  /** In order of time. @type {(Stretch & {until: number})[]} */
  stretches = [];
  /** The montage in use, and those that the channels allow. @type {Pick<Traces, "montage" | "montages"> | undefined} */
  offered;
  #settings;

  /** @param {string} session @param {Values} settings */
  constructor(session, settings) {
    this.session = session;
    this.#settings = settings;
    this.key = JSON.stringify([session, settings]);
  }

  /** @param {number} from @param {number} to */
  between(from, to) {
    return this.stretches.filter((one) => one.toSeconds > from && one.fromSeconds < to);
  }

  /** Fetches the whole seconds that are lacking, and drops those far from them. @param {number} from @param {number} to */
  async load(from, to) {
    this.stretches = this.between(from - KEPT_SECONDS, to + KEPT_SECONDS);
    for (let first = from; first < to;) {
      const next = this.between(first, to).find((one) => one.until > Date.now());
      if (next && next.fromSeconds <= first) {
        first = next.toSeconds;
        continue;
      }
      const end = Math.min(next?.fromSeconds ?? to, first + MAX_REQUEST_SECONDS);
      const traces = await this.#fetch(first, end);
      const until = traces.length ? Infinity : Date.now() + EMPTY_MILLIS;
      const replaced = this.between(first, end);
      this.stretches = [
        ...this.stretches.filter((one) => !replaced.includes(one)),
        { fromSeconds: first, toSeconds: end, traces, until },
      ].sort((a, b) => a.fromSeconds - b.fromSeconds);
      first = end;
    }
  }

  /** @param {number} from @param {number} to @returns {Promise<Trace[]>} */
  async #fetch(from, to) {
    try {
      const answer = await get("traces", "/sessions/{session}/traces", {
        session: this.session,
        from,
        to,
        ...this.#settings,
      });
      if (answer.traces.length) this.offered = answer;
      return answer.traces;
    } catch (error) {
      if (error instanceof Refusal && error.status === 410) return [];
      throw error;
    }
  }
}
