/** What the page calls things. @import { Alert, Bed } from "./types.js" */

/** @type {Record<string, {label: string, tone: string}>} */
const STATES = {
  STATUS_EPILEPTICUS: { label: "Status epilepticus", tone: "high" },
  SEIZURE: { label: "Seizure", tone: "high" },
  UNACKNOWLEDGED: { label: "Had a seizure", tone: "high" },
  NO_SIGNAL: { label: "No signal", tone: "medium" },
  PREICTAL: { label: "Preictal", tone: "medium" },
  POOR_SIGNAL: { label: "Poor signal", tone: "low" },
  WAITING: { label: "Waiting for EEG", tone: "idle" },
  MONITORING: { label: "Monitoring", tone: "calm" },
  ENDED: { label: "Not monitored", tone: "idle" },
};

/** Stands ahead of a number of derivations that is few. */
export const FEW = "⚠ Only ";

/** @type {Record<string, string>} */
export const MARKS = { high: "!!!", medium: "!!", low: "!", calm: "●", idle: "○" };

/** @param {Bed} bed @param {boolean} connected */
export function stateOf(bed, connected) {
  if (!connected) return { label: "Unknown", tone: "idle" };
  const state = STATES[bed.state];
  if (bed.state === "ENDED" && bed.session.failure)
    return { label: "Replay incomplete", tone: "low" };
  if (bed.state === "ENDED" && !bed.session.realTime) return { ...state, label: "Replay finished" };
  const severe =
    bed.state === "POOR_SIGNAL" && bed.alerts.some((alert) => alert.priority === "MEDIUM");
  return severe ? { ...state, tone: "medium" } : state;
}

/** @param {Alert} alert */
export function kindOf(alert) {
  return STATES[alert.kind === "ICTAL" ? "SEIZURE" : alert.kind].label;
}

/** Empty for a patient. @param {string} origin */
export function badge(origin) {
  return origin === "LIVE" ? "" : origin;
}

/** Time from the start of a session. @param {number} seconds */
export function clock(seconds) {
  const whole = Math.floor(seconds);
  const two = (/** @type {number} */ n) => String(n).padStart(2, "0");
  return `${Math.floor(whole / 3600)}:${two(Math.floor(whole / 60) % 60)}:${two(whole % 60)}`;
}

/** The inverse of clock. Hours and minutes may be left out. @param {string} text */
export function parseClock(text) {
  if (!/^(\d+:){0,2}\d+(\.\d+)?$/.test(text.trim()))
    throw new Error(`"${text}" is not a time such as 0:12:30`);
  return text.split(":").reduce((sum, part) => 60 * sum + Number(part), 0);
}

/** @param {number} seconds */
function duration(seconds) {
  return seconds < 120
    ? `${Math.max(0, Math.round(seconds))} s`
    : `${Math.round(seconds / 60)} min`;
}

/** @param {number} count @param {string} noun */
export function count(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} instant */
export function wallClock(instant) {
  return new Date(instant).toLocaleString([], {
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    hourCycle: "h23",
  });
}

/** @param {Alert} alert @param {number} [now] the session's latest second, to count an open alert's length */
export function detailOf(alert, now) {
  const { forecast, onsetSeconds, endSeconds } = alert;
  const parts = [];
  if (forecast && endSeconds === undefined) {
    const from = onsetSeconds + forecast.horizonSeconds;
    const to = from + forecast.occurrenceSeconds;
    parts.push(
      now === undefined
        ? `Seizure expected ${clock(from)} to ${clock(to)}`
        : `Expected within ${duration(to - now)}`,
    );
  } else if (alert.reason === "SESSION_ENDED") {
    parts.push("Still going when the session ended");
  } else if (forecast) {
    parts.push(alert.reason === "SEIZURE" ? "A seizure followed" : "No seizure followed");
  } else if (alert.kind === "NO_SIGNAL" && endSeconds === onsetSeconds) {
    parts.push("The signal was late, and none was lost");
  } else if (endSeconds !== undefined) {
    parts.push(`Lasted ${duration(endSeconds - onsetSeconds)}`);
  } else {
    parts.push(
      now === undefined || alert.kind === "NO_SIGNAL"
        ? "Ongoing"
        : `For ${duration(now - onsetSeconds)}`,
    );
  }
  const channels = alert.channels.map((name) =>
    alert.faults?.[name] ? `${name} ${alert.faults[name].toLowerCase()}` : name,
  );
  return [...parts, channels.join(", ")].filter(Boolean).join(" · ");
}

/** @param {Bed} bed @param {boolean} connected */
export function factsOf(bed, connected) {
  const current = connected && !bed.session.ended && !["NO_SIGNAL", "WAITING"].includes(bed.state);
  const latest =
    current &&
    !bed.alerts.some((alert) => alert.kind === "NO_SIGNAL" && alert.session === bed.session.id)
      ? bed.latest
      : null;
  const faults = Object.keys(latest?.faults ?? {}).length;
  return {
    signal: !latest ? "None" : faults === 0 ? "Good" : `${faults} poor`,
    derivations: `${latest?.fewDerivations ? FEW : ""}${latest?.derivations ?? "Unknown"}`,
    burden: `${(100 * bed.burden.share).toFixed(1)} % (${bed.burden.seizures})`,
    prediction:
      bed.latest?.preictal === null
        ? "Prediction off"
        : (latest?.preictal?.toFixed(2) ?? "Unknown"),
  };
}

/** The address of a view. @param {Record<string, string>} place */
export function link(place) {
  return `#${new URLSearchParams(place)}`;
}
