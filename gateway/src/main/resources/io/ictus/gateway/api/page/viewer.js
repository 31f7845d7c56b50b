/**
 * The traces and frames of a timeline, at its latest or at a chosen time. A page holds one session.
 * @import { Marker } from "./events.js"
 * @import { Timeline } from "./timeline.js"
 * @import { Part } from "./types.js"
 */
import { absenceOf } from "./absence.js";
import { clamp, find, reason, write } from "./dom.js";
import { LEFT, drawEeg, isSame, tracesOf } from "./eeg.js";
import { verdictOf } from "./events.js";
import { clearFrames, showFrames } from "./frames.js";
import { listenForGestures } from "./gestures.js";
import { oneAtATime } from "./queues.js";
import { Recording } from "./recording.js";
import { endOf, startOf } from "./timeline.js";
import { TraceChoices } from "./trace-choices.js";

/** Signal comes a second at a time, so smooth scrolling has to stay a little behind it. */
const LAG_SECONDS = 1.5;
const MAX_LAG_SECONDS = 4;
const FRAME_MILLIS = 30;
/** With less room than this for each trace, the page scrolls. */
const MIN_TRACE_PIXELS = 13;

export class Viewer {
  /** @type {HTMLCanvasElement} */
  #eeg = find("#eeg");
  #choices = new TraceChoices(() => this.#update());
  #recording = new Recording("", {});
  /** @type {Timeline | undefined} */
  #timeline;
  /** @type {Marker[]} */
  #markers = [];
  /** The one whose derivations are marked. @type {Marker | undefined} */
  #chosen;
  /** The left edge on the axis; null while following the latest. @type {{session: string, from: number} | null} */
  #held = null;
  /** While following: the session's seconds at the right edge, and at the end of what is loaded. */
  #head = 0;
  #loadedTo = 0;
  #drawnAt = 0;
  #drawn = "";
  #failure = "";
  #load = oneAtATime(() => this.#fetch());
  #moved;

  /** @param {(page: {from: number, seconds: number} | undefined, byReader: boolean) => void} moved */
  constructor(moved) {
    this.#moved = moved;
    find("#earlier").onclick = () => this.turn(-this.seconds);
    find("#later").onclick = () => this.turn(this.seconds);
    listenForGestures(this.#eeg, (pixels) =>
      this.turn((pixels * this.seconds) / (this.#eeg.clientWidth - LEFT)),
    );
    new ResizeObserver(() => this.#update()).observe(this.#eeg);
    requestAnimationFrame((now) => this.#scroll(now));
  }

  /** Call each second. @param {Timeline | undefined} timeline @param {Marker[]} markers @param {Marker} [chosen] */
  show(timeline, markers = [], chosen) {
    if (timeline !== this.#timeline) {
      this.#recording = new Recording("", {});
      this.#held = null;
      this.#failure = "";
      clearFrames();
    }
    [this.#timeline, this.#markers, this.#chosen] = [timeline, markers, chosen];
    this.#update();
  }

  get seconds() {
    return this.#choices.seconds;
  }

  get following() {
    return this.#held === null;
  }

  /** The part that is shown, and the left edge on the axis. */
  page() {
    const { parts = [], current } = this.#timeline ?? {};
    const held = this.#held;
    const part = held
      ? parts.filter((one) => one.session === held.session && startOf(one) <= held.from).at(-1)
      : (current ?? parts.at(-1));
    if (!part) return undefined;
    const head =
      part.session === this.#recording.session && this.#head ? this.#head : part.toSeconds;
    const from = held?.from ?? part.offsetSeconds + Math.max(part.fromSeconds, head - this.seconds);
    return { part, from, seconds: this.seconds };
  }

  /** @param {number | null} second the left edge, or null to follow the latest @param {Part} [part] by default the nearest */
  moveTo(second, part = this.#timeline?.partAt((second ?? 0) + this.seconds / 2)) {
    this.#held =
      second === null || !part
        ? null
        : {
            session: part.session,
            from: clamp(second, startOf(part), endOf(part) - Math.min(3, this.seconds)),
          };
    this.#head = 0;
    this.#update();
    this.#moved(this.page(), true);
  }

  /** Moves by some seconds, and from the edge of one part into the next. @param {number} seconds */
  turn(seconds) {
    const page = this.page();
    if (!page || !this.#timeline || (this.following && seconds >= 0)) return;
    const { parts } = this.#timeline;
    const atEdge =
      seconds < 0 ? page.from <= startOf(page.part) : page.from + page.seconds >= endOf(page.part);
    const next = parts[parts.indexOf(page.part) + Math.sign(seconds)];
    const from = Number.isInteger(seconds) ? Math.round(page.from) : page.from;
    if (!atEdge) this.moveTo(from + seconds, page.part);
    else if (next) this.moveTo(seconds < 0 ? endOf(next) - page.seconds : startOf(next), next);
    else this.moveTo(seconds > 0 ? null : page.from, page.part);
  }

  #update() {
    this.#draw();
    this.#load();
  }

  async #fetch() {
    const [page, timeline] = [this.page(), this.#timeline];
    if (!page || document.hidden) return;
    const { part, seconds } = page;
    const fresh = new Recording(part.session, this.#choices.query);
    const recording = fresh.key === this.#recording.key ? this.#recording : fresh;
    const following = this.following;
    const left = following
      ? part.toSeconds - seconds - MAX_LAG_SECONDS
      : page.from - part.offsetSeconds;
    const from = Math.max(part.fromSeconds, Math.floor(left));
    const to = following ? part.toSeconds : Math.min(part.toSeconds, Math.ceil(left + seconds));
    try {
      if (this.#eeg.clientHeight) await recording.load(from, to);
      if (timeline !== this.#timeline) return;
      const jumps =
        recording.session !== this.#recording.session ||
        Math.abs(to - this.#head) > MAX_LAG_SECONDS;
      if (following && this.following) [this.#loadedTo, this.#head] = [to, jumps ? to : this.#head];
      [this.#recording, this.#failure] = [recording, ""];
      this.#draw();
      // The reader who has turned on waits for the next page, and not for this one's frames.
      const stays = () => this.page()?.from === page.from;
      if (following || stays()) await showFrames(part.session, to);
      // The next page is fetched ahead. If that fails, it is asked for again when it is shown.
      if (
        !following &&
        stays() &&
        this.#eeg.clientHeight &&
        recording.between(from, to).at(-1)?.traces.length
      )
        await recording.load(to, Math.min(part.toSeconds, to + seconds)).catch(() => {});
    } catch (error) {
      if (timeline !== this.#timeline) return;
      [this.#recording, this.#failure] = [
        recording,
        `The EEG could not be fetched: ${reason(error)}`,
      ];
      this.#draw();
    }
  }

  /** @param {number} now */
  #scroll(now) {
    requestAnimationFrame((next) => this.#scroll(next));
    const elapsed = now - this.#drawnAt;
    if (elapsed < FRAME_MILLIS) return;
    this.#drawnAt = now;
    if (this.#timeline && this.following && this.#head && this.#head < this.#loadedTo) {
      const haste = this.#loadedTo - this.#head > LAG_SECONDS ? 1.2 : 0.9;
      this.#head = Math.min(this.#loadedTo, this.#head + (haste * elapsed) / 1000);
      this.#drawTraces();
    }
  }

  #drawTraces() {
    const page = this.page();
    const clock = this.#timeline?.clock;
    const offset = page?.part.offsetSeconds ?? 0;
    const from = (page?.from ?? 0) - offset;
    const mine = page?.part.session === this.#recording.session;
    const stretches = mine ? this.#recording.between(from, from + this.seconds) : [];
    const markers = this.#markers.filter(
      (one) =>
        page &&
        one.part.session === page.part.session &&
        one.from <= page.from + page.seconds &&
        (one.to ?? Infinity) >= page.from,
    );
    const seizure = markers.find((one) => one.alert?.kind === "ICTAL" && one.tone !== "idle");
    const marked =
      (markers.find((one) => one.id === this.#chosen?.id) ?? seizure)?.alert?.channels ?? [];
    const view = {
      from,
      seconds: this.seconds,
      microvoltsPerMm: this.#choices.microvoltsPerMm,
      centred: this.#choices.query.lowHz === "0",
      time: (/** @type {number} */ second) => (page && clock ? clock.time(offset + second) : ""),
      marked,
      events: markers.map((one) => ({
        from: one.from - offset,
        to: one.to === undefined ? undefined : one.to - offset,
        label: `${verdictOf(one)} ${one.label}`.trim(),
        tone: one.tone,
      })),
    };
    const { clientWidth, clientHeight } = this.#eeg;
    const drawn = JSON.stringify([
      view,
      view.time(0),
      this.#recording.key,
      clientWidth,
      clientHeight,
      devicePixelRatio,
      stretches.map((one) => [one.fromSeconds, one.traces.length]),
    ]);
    if (drawn !== this.#drawn) drawEeg(this.#eeg, stretches, view);
    this.#drawn = drawn;
    return { stretches, marked };
  }

  #draw() {
    const { stretches, marked } = this.#drawTraces();
    const [page, timeline] = [this.page(), this.#timeline];
    const traces = tracesOf(stretches);
    const eeg = traces.filter((trace) => trace.kind === "EEG");
    if (traces.length) this.#eeg.style.minHeight = `${MIN_TRACE_PIXELS * traces.length}px`;
    const seen = marked.filter((name) => eeg.some(({ label }) => isSame(name, label)));
    const { clock } = timeline ?? {};
    this.#eeg.ariaLabel =
      page && clock
        ? `EEG of ${eeg.length} derivations from ${clock.time(page.from)} to ${clock.time(page.from + page.seconds)}${seen.length ? `, marked: ${seen.join(", ")}` : ""}`
        : "No EEG";
    write(
      find("#eeg-time"),
      page && clock ? `${clock.date(page.from)} · ${clock.name}`.replace(/^ · /, "") : "",
    );
    write(
      find("#eeg-note"),
      timeline ? this.#failure || absenceOf(page, stretches, this.#markers) : "",
    );
    find("#follow").ariaPressed = String(this.following);
    // A page that has stopped must not pass for the present.
    const stopped = page && timeline && timeline.to - endOf(page.part) > MAX_LAG_SECONDS;
    const latest = stopped ? `No EEG since ${timeline.clock.dated(endOf(page.part))}` : "";
    write(find("#reviewing"), this.following ? latest : "Looking back");
    this.#choices.advise(this.#recording.offered, eeg);
    this.#moved(page, false);
  }
}
