/**
 * Parts of sessions on one time axis, with their alerts and notes. A stay's or a bed's axis counts
 * seconds since 1970, and a single session's counts its own.
 * @import { Values } from "./api.js"
 * @import { Alert, Annotations, Bed, Missed, Part, Session, Subject } from "./types.js"
 * @typedef {{kind: "session" | "bed" | "stay", id: string}} Scope
 */
import { get } from "./api.js";
import { Clock } from "./clock.js";
import { Refresh } from "./refresh.js";

const PARTS_MILLIS = 120_000;
const NOTES_MILLIS = 30_000;
const ALERTS_MILLIS = 10_000;
const ALERT_PAGES = 5;
/** Missed seizures and annotations take two requests for each session. */
const NOTED_SESSIONS = 40;

/** A replay has a time of its own, so it never shares an axis. @param {Subject} subject @param {string | null} [session] @returns {Scope} */
export function scopeOf({ name, bed, stay }, session) {
  if (session) return { kind: "session", id: session };
  if (bed && !bed.session.realTime) return { kind: "session", id: bed.session.id };
  return stay ? { kind: "stay", id: stay.id } : { kind: "bed", id: name };
}

/** @param {Scope} scope @param {Values} values @param {"lists" | "trends"} queue */
export function getTrends({ kind, id }, values, queue = "trends") {
  const route = /** @type {"/beds/{bed}/trends"} */ (`/${kind}s/{${kind}}/trends`);
  return get(queue, route, { [kind]: id, ...values });
}

/** @param {Part} part */
export const startOf = (part) => part.offsetSeconds + part.fromSeconds;
/** @param {Part} part */
export const endOf = (part) => part.offsetSeconds + part.toSeconds;

export class Timeline {
  clock = new Clock("wall");
  /** In order of their start. @type {Part[]} */
  parts = [];
  /** @type {Map<string, Session & {missedSeizures: Missed[]}>} */
  sessions = new Map();
  /** By session. @type {Map<string, Annotations>} */
  annotations = new Map();
  /** Some may lie outside the parts. @type {Alert[]} */
  alerts = [];
  /** Whether there are older alerts than those. */
  truncated = false;
  /** The part that grows. @type {Part | undefined} */
  current;
  /** Whether its session is open. */
  growing = false;
  /** Whether signal is overdue, so that the axis runs on to the present. */
  #overdue = false;
  #parts = new Refresh();
  #alerts = new Refresh();
  #notes = new Refresh();

  /** @param {Scope} scope */
  constructor(scope) {
    this.scope = scope;
  }

  get from() {
    return this.parts.length ? startOf(this.parts[0]) : this.to;
  }

  get to() {
    const present = this.#overdue ? Math.floor(Date.now() / 1000) : 0;
    return Math.max(present, ...this.parts.map(endOf));
  }

  /** The part that holds a second of the axis, or else the nearest. @param {number} second */
  partAt(second) {
    const away = (/** @type {Part} */ part) =>
      Math.max(0, startOf(part) - second, second - endOf(part) + 0.5);
    return [...this.parts].reverse().sort((a, b) => away(a) - away(b))[0];
  }

  /** The part in which something happened. @param {string} session @param {number} from @param {number} to */
  partOf(session, from, to = Infinity) {
    return this.parts.find(
      (part) =>
        part.session === session &&
        (this.scope.kind === "session" ||
          (to >= part.fromSeconds && (from <= part.toSeconds || part === this.current))),
    );
  }

  /** Makes the next update fetch what a reviewer may have changed. */
  expire() {
    this.#notes.expire();
    this.#alerts.expire();
  }

  /** Call each second, before the other loads. @param {Subject} subject */
  async loadParts({ bed, stay }) {
    if (this.scope.kind === "session") return this.#loadSession(this.scope.id, bed);
    const live = bed?.session;
    this.growing = live?.ended === false;
    this.#overdue =
      bed?.state === "NO_SIGNAL" ||
      (stay?.dischargedAt === null && !this.growing) ||
      !!bed?.alerts.some((alert) => alert.kind === "NO_SIGNAL" && alert.session === live?.id);
    try {
      await this.#parts.run([live?.id, live?.ended, stay?.bed], PARTS_MILLIS, async () => {
        const { parts } = await getTrends(this.scope, { columns: 1, measures: "none" }, "lists");
        this.parts = parts.map((part) => ({
          ...part,
          fromSeconds: part.fromSeconds - part.offsetSeconds,
          toSeconds: part.toSeconds - part.offsetSeconds,
        }));
      });
    } finally {
      // The latest EEG is shown even if the trends cannot be had, or do not know of it yet.
      this.current = live && this.parts.filter((part) => part.session === live.id).at(-1);
      if (live && !this.current) {
        const offset = Math.floor(Date.parse(live.openedAt) / 1000);
        this.current = { ...wholeOf(live), offsetSeconds: offset, fromSeconds: live.seconds };
        this.parts.push(this.current);
        this.#parts.expire(ALERTS_MILLIS);
      }
      if (live && this.current) this.current.toSeconds = live.seconds;
    }
  }

  /** @param {Subject} subject */
  async loadAlerts({ name, bed, stay }) {
    const steps = bed?.alerts.map((one) => [one.id, one.phase, one.priority, !one.acknowledgement]);
    const beds = stay?.beds.map((one) => one.bed) ?? [name];
    await this.#alerts.run(steps, ALERTS_MILLIS, () =>
      this.#pageAlerts(this.scope.kind === "session" ? { session: this.scope.id } : { bed: beds }),
    );
  }

  /** Fetches missed seizures and annotations. A single session's come with its part. */
  async loadNotes() {
    if (this.scope.kind === "session") return;
    const sessions = [...new Set(this.parts.slice(-NOTED_SESSIONS).map((part) => part.session))];
    await this.#notes.run(sessions, NOTES_MILLIS, async () => {
      // One session that the gateway has forgotten must not hide the others.
      for (const session of sessions.reverse()) await this.#loadNotes(session).catch(() => {});
    });
  }

  /** @param {string} id @param {Bed | undefined} bed */
  async #loadSession(id, bed) {
    const shown = bed?.session.id === id ? bed.session : undefined;
    await this.#notes.run(shown?.ended, ALERTS_MILLIS, () => this.#loadNotes(id));
    const session = shown ?? this.sessions.get(id);
    if (!session) return;
    this.growing = !session.ended;
    this.current = Object.assign(this.current ?? {}, wholeOf(session));
    this.parts = [this.current];
    this.clock = session.realTime
      ? new Clock("wall", Math.floor(Date.parse(session.openedAt) / 1000))
      : Clock.ofFile(this.annotations.get(id)?.start ?? null);
  }

  /** @param {string} session */
  async #loadNotes(session) {
    const before = this.sessions.get(session);
    const now = await get("lists", "/sessions/{session}", { session });
    this.sessions.set(session, now);
    if (before?.ended && before.seconds === now.seconds && this.annotations.has(session)) return;
    // The EEG can be read without them, and they are asked for again.
    await get("lists", "/sessions/{session}/annotations", { session }).then(
      (notes) => this.annotations.set(session, notes),
      () => {},
    );
  }

  /** @param {Values} filter */
  async #pageAlerts(filter) {
    const alerts = [];
    /** @type {string | null} */
    let cursor = "";
    for (let pages = 0; cursor !== null && pages < ALERT_PAGES; pages++) {
      /** @type {{alerts: Alert[], next: string | null}} */
      const page = await get("lists", "/alerts", {
        ...filter,
        limit: 1000,
        ...(cursor ? { cursor } : {}),
      });
      alerts.push(...page.alerts);
      const oldest = Date.parse(page.alerts.at(-1)?.raisedAt ?? "") / 1000;
      cursor = this.scope.kind !== "session" && oldest < this.from ? null : page.next;
    }
    this.alerts = alerts;
    this.truncated = cursor !== null;
  }
}

/** @param {Session} session @returns {Part} */
function wholeOf({ id, origin, seconds }) {
  return { session: id, origin, offsetSeconds: 0, fromSeconds: 0, toSeconds: seconds };
}
