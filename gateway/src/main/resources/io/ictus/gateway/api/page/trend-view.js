/**
 * Chooses the span of the trends, and fetches them.
 * @import { Marker } from "./events.js"
 * @import { Timeline } from "./timeline.js"
 * @import { Trends } from "./types.js"
 */
import { get } from "./api.js";
import { clamp, find, reason, remembered, write } from "./dom.js";
import { listenForGestures } from "./gestures.js";
import { oneAtATime } from "./queues.js";
import { getTrends } from "./timeline.js";
import { TrendPlot } from "./trend-plot.js";
import { duration } from "./words.js";

const MIN_SECONDS = 60;
const MIN_LIVE_SECONDS = 600;
const MAX_SECONDS = 7 * 86400;
const MAX_COLUMNS = 1600;
const MAX_SCORE_SECONDS = 3600;

export class TrendView {
  #span = remembered("#span", () => this.#choose());
  #plot;
  /** @type {Timeline | undefined} */
  #timeline;
  /** @type {Marker[]} */
  #markers = [];
  /** @type {Trends | undefined} */
  #trends;
  /** @type {[number, number][]} */
  #preictal = [];
  #predicts = false;
  /** The second at the right edge; null while following the latest. @type {number | null} */
  #held = null;
  /** A span that was zoomed to, in place of the chosen one. @type {number | null} */
  #zoomed = null;
  /** @type {{from: number, seconds: number} | undefined} */
  #page;
  #loaded = { view: "", until: 0 };
  #failure = "";
  #load = oneAtATime(() => this.#fetch());

  /** @param {(second: number, marker?: Marker) => void} choose called on a click */
  constructor(choose) {
    this.#plot = new TrendPlot({
      choose,
      zoom: (from, to) => this.#set(from, to - from),
      resized: () => this.#update(),
    });
    const perPixel = () => this.#plot.secondAt(1) - this.#plot.secondAt(0);
    listenForGestures(
      this.#plot.area,
      (pixels) => this.#pan(pixels * perPixel()),
      (factor, pixels) => this.#zoom(factor, this.#plot.secondAt(pixels)),
    );
    find("#trends-earlier").onclick = () => this.#pan(-this.span().seconds / 2);
    find("#trends-later").onclick = () => this.#pan(this.span().seconds / 2);
    find("#zoom-in").onclick = () => this.#zoom(0.5, this.#focus());
    find("#zoom-out").onclick = () => this.#zoom(2, this.#focus());
  }

  /** Call each second. @param {Timeline | undefined} timeline @param {Marker[]} markers @param {boolean} predicts */
  show(timeline, markers = [], predicts = false) {
    if (timeline !== this.#timeline) {
      this.#trends = this.#page = undefined;
      this.#held = this.#zoomed = null;
      this.#loaded.until = 0;
      this.#preictal = [];
      this.#failure = "";
      this.#span.value = localStorage.getItem("span") ?? "all";
    }
    this.#timeline = timeline;
    this.#markers = markers;
    this.#predicts = predicts;
    this.#update();
  }

  /** @param {{from: number, seconds: number} | undefined} page of the traces @param {boolean} reveal whether to pan to it */
  mark(page, reveal) {
    this.#page = page;
    this.#plot.mark(page);
    const { from, seconds } = this.span();
    if (page && reveal && (page.from + page.seconds < from || page.from > from + seconds))
      this.#pan(page.from - from - seconds / 2);
  }

  follow() {
    this.#held = null;
    this.#update();
  }

  span() {
    const { from = 0, to = 0, growing } = this.#timeline ?? {};
    // Room is left after the latest EEG, so that the mark of the traces does not hide it.
    const all = clamp(
      (to - from) * (growing ? 1.01 : 1),
      growing ? MIN_LIVE_SECONDS : MIN_SECONDS,
      MAX_SECONDS,
    );
    const seconds = this.#zoomed ?? (Number(this.#span.value) || all);
    return { from: Math.max(from, (this.#held ?? to) - seconds), seconds };
  }

  /** The traces' place if it is in sight, or else the middle. */
  #focus() {
    const { from, seconds } = this.span();
    const page = this.#page ? this.#page.from + this.#page.seconds : NaN;
    return page >= from && page <= from + seconds ? page : from + seconds / 2;
  }

  #choose() {
    this.#zoomed = null;
    const { seconds } = this.span();
    const { from = 0, to = 0 } = this.#timeline ?? {};
    const end = Math.max(from + seconds, (this.#page?.from ?? to) + seconds / 2);
    this.#held = end < to ? end : null;
    this.#update();
  }

  /** @param {number} seconds */
  #pan(seconds) {
    const span = this.span();
    this.#hold(span.from + seconds, span.seconds);
  }

  /** @param {number} factor @param {number} about the second that stays in place */
  #zoom(factor, about) {
    const { from, seconds } = this.span();
    const wanted = clamp(seconds * factor, MIN_SECONDS, MAX_SECONDS);
    this.#set(about - ((about - from) * wanted) / seconds, wanted);
  }

  /** @param {number} from @param {number} seconds */
  #set(from, seconds) {
    this.#zoomed = clamp(seconds, MIN_SECONDS, MAX_SECONDS);
    write(find("#zoomed"), duration(this.#zoomed));
    this.#span.value = "zoomed";
    this.#hold(from, this.#zoomed);
  }

  /** @param {number} from @param {number} seconds */
  #hold(from, seconds) {
    if (!this.#timeline) return;
    const end = Math.max(from, this.#timeline.from) + seconds;
    this.#held = end < this.#timeline.to - 2 ? end : null;
    this.#update();
  }

  #update() {
    this.#draw();
    this.#load();
  }

  async #fetch() {
    const timeline = this.#timeline;
    const width = this.#plot.area.clientWidth;
    if (!timeline?.parts.length || !width || document.hidden) return;
    const span = this.span();
    const from = Math.floor(span.from);
    const to = Math.min(timeline.to, Math.ceil(span.from + span.seconds));
    const view = `${this.#held} ${this.#zoomed} ${this.#span.value} ${width}`;
    // A replay can outrun the interval, and would leave the right of the plot blank.
    const outrun = to - (this.#trends?.toSeconds ?? to) > Math.max(30, span.seconds / 50);
    if (to <= from || (view === this.#loaded.view && Date.now() < this.#loaded.until && !outrun))
      return;
    this.#loaded = { view, until: Date.now() + 1000 * clamp(span.seconds / 500, 4, 30) };
    try {
      const columns = Math.ceil((Math.min(MAX_COLUMNS, width) * (to - from)) / span.seconds);
      const trends = await getTrends(timeline.scope, {
        from,
        to,
        columns: clamp(columns, 1, MAX_COLUMNS),
      });
      const preictal = this.#predicts ? await preictalOf(timeline, from, to) : [];
      if (timeline !== this.#timeline) return;
      [this.#trends, this.#preictal] = [trends, preictal];
      this.#failure = trends.complete === false ? "The trends are still loading." : "";
      if (this.#failure) this.#loaded.until = Date.now() + 2000;
    } catch (error) {
      if (timeline !== this.#timeline) return;
      [this.#trends, this.#failure] = [
        undefined,
        `The trends could not be fetched: ${reason(error)}`,
      ];
    }
    this.#draw();
  }

  #draw() {
    const { from, seconds } = this.span();
    const { clock, to: end = 0, parts = [] } = this.#timeline ?? {};
    const empty = parts.every((part) => part.toSeconds === part.fromSeconds);
    write(
      find("#trend-note"),
      !clock ? "" : this.#failure || (empty ? "No EEG has been scored yet." : ""),
    );
    find("#trend-plot").style.visibility = clock ? "" : "hidden";
    const range =
      clock && !empty
        ? `${clock.dated(from)} to ${clock.dated(Math.min(end, from + seconds))}`
        : "";
    write(
      find("#trend-range"),
      [
        range,
        this.#trends?.sided === false && "These derivations have no side",
        this.#preictal.length && "Dotted: preictal probability",
      ]
        .filter(Boolean)
        .join(" · "),
    );
    find("#trend-plot").ariaLabel = this.#trends ? `Trends from ${range}` : "No trends";
    if (!clock) return;
    this.#plot.show({
      from,
      to: from + seconds,
      end,
      clock,
      markers: this.#markers,
      trends: this.#trends,
      preictal: this.#preictal,
    });
    this.#plot.mark(this.#page);
  }
}

/**
 * The preictal probability is not among the trends, so short spans take it from the scores.
 * @param {Timeline} timeline @param {number} from @param {number} to @returns {Promise<[number, number][]>}
 */
async function preictalOf(timeline, from, to) {
  const { session, offsetSeconds: offset, fromSeconds, toSeconds } = timeline.partAt(to);
  const span = { from: Math.max(fromSeconds, from - offset), to: Math.min(toSeconds, to - offset) };
  if (to - from > MAX_SCORE_SECONDS || span.to <= span.from) return [];
  const { scores } = await get("trends", "/sessions/{session}/scores", { session, ...span });
  return scores.flatMap(({ endSecond, preictal }) =>
    preictal === null ? [] : [[offset + endSecond, preictal]],
  );
}
