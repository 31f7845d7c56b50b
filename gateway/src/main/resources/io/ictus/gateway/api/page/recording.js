/** What has been fetched of one session, around the time that is shown. @import { Frame, Score } from "./types.js" */
import { get } from "./api.js";

const KEPT_EEG_SECONDS = 180;
const KEPT_SCORE_SECONDS = 1800;

export class Recording {
  /** @type {string[]} */
  derivations = [];
  /** By second, then derivation and sample; null where nothing is stored. @type {Map<number, number[][] | null>} */
  epochs = new Map();
  /** By the second in which the window ends. @type {Map<number, Score | null>} */
  scores = new Map();
  /** @type {{endSecond: number, frames: Frame[]}} */
  seen = { endSecond: -1, frames: [] };

  /** @param {string} session */
  constructor(session) {
    this.session = session;
  }

  /** @param {number} from @param {number} to */
  loadEeg(from, to) {
    return fill(this.epochs, from, to, KEPT_EEG_SECONDS, async (first, end) => {
      const eeg = await get("/sessions/{session}/eeg", {
        session: this.session,
        from: first,
        to: end,
      });
      if (eeg.derivations.length) this.derivations = eeg.derivations;
      for (const epoch of eeg.epochs) this.epochs.set(epoch.second, epoch.microvolts);
    });
  }

  /** @param {number} from @param {number} to */
  loadScores(from, to) {
    return fill(this.scores, from, to, KEPT_SCORE_SECONDS, async (first, end) => {
      const { scores } = await get("/sessions/{session}/scores", {
        session: this.session,
        from: first,
        to: end,
      });
      for (const score of scores) this.scores.set(score.endSecond - 1, score);
    });
  }

  /** @param {number} second */
  async loadFrames(second) {
    if (this.seen.endSecond !== second)
      this.seen = await get("/sessions/{session}/frames", { session: this.session, at: second });
  }
}

/**
 * Fetches the seconds that a cache lacks, and drops those far from them.
 * @param {Map<number, unknown>} cache @param {number} from @param {number} to @param {number} kept
 * @param {(first: number, end: number) => Promise<void>} load
 */
async function fill(cache, from, to, kept, load) {
  const missing = [];
  for (let second = Math.max(0, Math.floor(from)); second < to; second++) {
    if (!cache.has(second)) missing.push(second);
  }
  if (missing.length === 0) return;
  await load(missing[0], missing[missing.length - 1] + 1);
  for (const second of missing) if (!cache.has(second)) cache.set(second, null);
  for (const second of cache.keys())
    if (second < from - kept || second > to + kept) cache.delete(second);
}
