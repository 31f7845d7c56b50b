/** What the page calls things. @import { Alert, Bed, Subject } from "./types.js" */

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

const WALL_CLOCK = new Intl.DateTimeFormat([], {
  month: "short",
  day: "numeric",
  hour: "2-digit",
  minute: "2-digit",
  hourCycle: "h23",
});

/** Stands ahead of a number of derivations that is few. */
export const FEW = "⚠ Only ";

/** @type {Record<string, string>} */
export const MARKS = { high: "!!!", medium: "!!", low: "!", calm: "●", idle: "○" };

/** @param {Subject} subject @param {boolean} connected */
export function stateOf({ bed, stay }, connected) {
  if (stay?.dischargedAt) return { label: "Discharged", tone: "idle" };
  if (!connected) return { label: "Unknown", tone: "idle" };
  if (!bed || isUnmonitored({ name: bed.bed, bed, stay }))
    return { ...STATES.ENDED, tone: "medium" };
  const state = STATES[bed.state];
  const seizures = unacknowledged(bed).filter((alert) => alert.priority === "HIGH");
  if (
    bed.state === "UNACKNOWLEDGED" &&
    seizures.length &&
    seizures.every(({ id }) => bed.earlierAlerts?.includes(id))
  )
    return { ...state, label: "Previous patient had a seizure" };
  if (bed.state === "ENDED" && bed.session.failure)
    return { label: "Replay incomplete", tone: "low" };
  if (bed.state === "ENDED" && !bed.session.realTime) return { ...state, label: "Replay finished" };
  const severe =
    bed.state === "POOR_SIGNAL" && bed.alerts.some((alert) => alert.priority === "MEDIUM");
  return severe ? { ...state, tone: "medium" } : state;
}

/** Whether a patient is in the bed and no EEG is coming. @param {Subject} subject */
export function isUnmonitored({ bed, stay }) {
  return !!stay && !stay.dischargedAt && (!bed || bed.state === "ENDED");
}

/** @param {Bed | undefined} bed */
export function unacknowledged(bed) {
  return bed?.alerts.filter((alert) => !alert.acknowledgement) ?? [];
}

/** @param {Alert} alert */
export function kindOf(alert) {
  return STATES[alert.kind === "ICTAL" ? "SEIZURE" : alert.kind].label;
}

/** Empty for a patient. @param {string} origin */
export function badge(origin = "LIVE") {
  return origin === "LIVE" ? "" : origin;
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 120) return `${Math.max(0, Math.round(seconds))} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 3 * 86400
    ? `${Number((seconds / 3600).toFixed(1))} h`
    : `${Number((seconds / 86400).toFixed(1))} days`;
}

/** Writes FP1 and CZ as Fp1 and Cz. @param {string} label */
export function electrodes(label) {
  return label.replace(/\bFP(?=[\dZ])/g, "Fp").replace(/(?<=\b(?:Fp|[FCPO]))Z\b/g, "z");
}

/** @param {number} count @param {string} noun */
export function count(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} instant */
export function wallClock(instant) {
  return WALL_CLOCK.format(new Date(instant));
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
        ? `Seizure expected ${duration(from - onsetSeconds)} to ${duration(to - onsetSeconds)} later`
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
    `${electrodes(name)} ${alert.faults?.[name]?.toLowerCase() ?? ""}`.trim(),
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

/** @param {Subject} subject */
export function linkTo({ name, bed, stay }) {
  return link(stay && !bed ? { stay: stay.id } : { bed: name });
}

/** For a patient who is not being monitored. @param {Subject} subject */
export function stayInWords({ bed, stay }) {
  if (!stay) return "";
  if (stay.dischargedAt) return `${wallClock(stay.admittedAt)} to ${wallClock(stay.dischargedAt)}`;
  if (bed) return "The EEG has ended";
  return `No EEG is coming. In this bed since ${wallClock(stay.beds.at(-1)?.from ?? stay.admittedAt)}`;
}
