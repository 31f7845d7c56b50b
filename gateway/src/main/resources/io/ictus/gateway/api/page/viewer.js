/** The EEG, probabilities and frames of one session, at its latest or at a chosen time. @import { Alert, Session } from "./types.js" */
import { find, write } from "./dom.js";
import { drawEeg } from "./eeg.js";
import { CHANCE_SECONDS, drawChances, drawFrame, secondsInto } from "./plots.js";
import { Recording } from "./recording.js";
import { clock, kindOf } from "./words.js";

/** Signal comes a second at a time, so smooth scrolling has to stay a little behind it. */
const LAG_SECONDS = 1.2;
const FRAME_MILLIS = 40;

export class Viewer {
  /** @type {HTMLCanvasElement} */
  #eeg = find("#eeg");
  /** @type {HTMLCanvasElement} */
  #chances = find("#chances");
  /** @type {HTMLSelectElement} */
  #gain = find("#gain");
  /** @type {HTMLSelectElement} */
  #timebase = find("#timebase");
  #recording = new Recording("");
  /** @type {Session | undefined} */
  #session;
  /** @type {Alert | undefined} */
  #alert;
  /** The second at the left edge; null while following the latest. @type {number | null} */
  #held = null;
  #head = 0;
  #loadedTo = 0;
  #drawnAt = 0;
  #loading = false;
  #stale = false;
  #failure = "";

  constructor() {
    find("#earlier").onclick = () => this.moveTo(this.span().from - this.span().seconds / 2);
    find("#later").onclick = () => this.moveTo(this.span().from + this.span().seconds / 2);
    this.#gain.onchange = this.#timebase.onchange = () => this.#load();
    this.#chances.onclick = (click) =>
      this.moveTo(
        this.#chancesFrom() + secondsInto(click, this.#chances) - this.span().seconds / 2,
      );
    new ResizeObserver(() => this.#draw()).observe(this.#eeg);
    requestAnimationFrame((now) => this.#scroll(now));
  }

  /** Call each second. @param {Session | undefined} session @param {Alert} [alert] whose channels are marked */
  show(session, alert) {
    if ((session?.id ?? "") !== this.#recording.session) {
      this.#recording = new Recording(session?.id ?? "");
      this.#head = this.#loadedTo = 0;
    }
    this.#session = session;
    this.#alert = alert;
    this.#load();
  }

  /** @param {number | null} second the left edge, or null to follow the latest */
  moveTo(second) {
    const last = (this.#session?.seconds ?? Infinity) - 1;
    this.#held = second === null ? null : Math.max(0, Math.min(last, Math.round(second)));
    this.#load();
  }

  span() {
    const seconds = Number(this.#timebase.value);
    return { from: this.#held ?? Math.max(0, this.#head - seconds), seconds };
  }

  /** @param {number} steps up for larger traces */
  amplify(steps) {
    this.#gain.selectedIndex = Math.max(
      0,
      Math.min(this.#gain.length - 1, this.#gain.selectedIndex - steps),
    );
    this.#draw();
  }

  #chancesFrom() {
    const latest = this.#session?.seconds ?? 0;
    return Math.max(
      0,
      Math.min(latest - CHANCE_SECONDS, (this.#held ?? latest) - CHANCE_SECONDS / 2),
    );
  }

  async #load() {
    this.#stale = this.#loading;
    if (this.#loading || !this.#session || document.hidden) return;
    this.#loading = true;
    const recording = this.#recording;
    const latest = this.#session.seconds;
    const { seconds } = this.span();
    const to = Math.min(latest, (this.#held ?? latest) + seconds);
    const chancesFrom = this.#chancesFrom();
    try {
      await Promise.all([
        recording.loadEeg(to - seconds - 3, to),
        recording.loadScores(chancesFrom, Math.min(latest, chancesFrom + CHANCE_SECONDS)),
        recording.loadFrames(to),
      ]);
      if (this.#held === null && recording === this.#recording) this.#loadedTo = to;
      this.#failure = "";
    } catch {
      this.#failure = "The EEG could not be fetched";
    }
    this.#loading = false;
    const frame = (/** @type {string} */ kind) =>
      this.#recording.seen.frames.find(({ id }) => id.startsWith(kind));
    drawFrame(find("#mas"), frame("mas-"), 0.4, 1.35);
    drawFrame(find("#mrp"), frame("mrp-"), 0.2, 2);
    if (this.#session?.ended || Math.abs(this.#loadedTo - this.#head) > 3)
      this.#head = this.#loadedTo;
    this.#draw();
    if (this.#stale) this.#load();
  }

  /** @param {number} now */
  #scroll(now) {
    requestAnimationFrame((next) => this.#scroll(next));
    const elapsed = now - this.#drawnAt;
    if (elapsed < FRAME_MILLIS) return;
    this.#drawnAt = now;
    if (this.#session && this.#held === null && this.#head < this.#loadedTo) {
      const haste = this.#loadedTo - this.#head > LAG_SECONDS ? 1.25 : 0.95;
      this.#head = Math.min(this.#loadedTo, this.#head + (haste * elapsed) / 1000);
      this.#drawTraces();
    }
  }

  #drawTraces() {
    const alert = this.#alert;
    const events = alert ? [{ second: alert.onsetSeconds, label: `${kindOf(alert)}: onset` }] : [];
    if (alert?.endSeconds !== undefined) events.push({ second: alert.endSeconds, label: "End" });
    drawEeg(this.#eeg, this.#recording, {
      ...this.span(),
      microvoltsPerMm: Number(this.#gain.value),
      marked: alert?.channels ?? [],
      events,
    });
  }

  #draw() {
    if (!this.#session) return;
    const { from, seconds } = this.span();
    const marked =
      this.#alert?.channels.filter((name) => this.#recording.derivations.includes(name)) ?? [];
    this.#drawTraces();
    drawChances(this.#chances, this.#recording.scores, this.#chancesFrom(), this.span());
    const loaded = this.#recording.epochs.get(Math.floor(from))
      ? this.#recording.derivations.length
      : 0;
    this.#eeg.ariaLabel = `EEG of ${loaded} derivations from ${clock(from)} to ${clock(from + seconds)}${marked.length ? `, marked: ${marked.join(", ")}` : ""}`;
    find("#follow").ariaPressed = String(this.#held === null);
    write(find("#reviewing"), this.#failure || (this.#held === null ? "" : "Looking back"));
  }
}
