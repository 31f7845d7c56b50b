/**
 * What is marked on a timeline: alerts, missed seizures and the recording's annotations.
 * @import { Timeline } from "./timeline.js"
 * @import { Alert, Missed, Part } from "./types.js"
 *
 * @typedef {object} Marker
 * @property {string} id
 * @property {"seizure" | "other" | "annotation"} kind
 * @property {string} label
 * @property {string} tone
 * @property {Part} part
 * @property {number} from on the axis, as a reviewer has corrected it
 * @property {number} [to] absent while it lasts
 * @property {Alert} [alert]
 * @property {Missed} [missed]
 */
import { kindOf } from "./words.js";

/** Oldest first. @param {Timeline} timeline @returns {Marker[]} */
export function markersOf(timeline) {
  /** @type {Marker[]} */
  const markers = [];
  /** @param {string} session @param {number} onset @param {number | undefined} end @param {Omit<Marker, "part" | "from">} marker */
  const add = (session, onset, end, marker) => {
    const part = timeline.partOf(session, onset, end);
    if (!part) return;
    const to = end === undefined ? undefined : part.offsetSeconds + end;
    markers.push({ ...marker, part, from: part.offsetSeconds + onset, to });
  };
  for (const alert of timeline.alerts) {
    const { id, review } = alert;
    add(
      alert.session,
      review?.onsetSeconds ?? alert.onsetSeconds,
      review?.endSeconds ?? alert.endSeconds,
      {
        id,
        kind: ["ICTAL", "STATUS_EPILEPTICUS"].includes(alert.kind) ? "seizure" : "other",
        label: kindOf(alert),
        tone: review?.verdict === false ? "idle" : alert.priority.toLowerCase(),
        alert,
      },
    );
  }
  for (const [session, { missedSeizures }] of timeline.sessions)
    for (const missed of missedSeizures)
      add(session, missed.onsetSeconds ?? 0, missed.endSeconds, {
        id: missed.id,
        kind: "seizure",
        label: "Missed seizure",
        tone: "high",
        missed,
      });
  for (const [session, { annotations }] of timeline.annotations)
    annotations.forEach(({ onsetSeconds, durationSeconds, text }, i) =>
      add(session, onsetSeconds, onsetSeconds + durationSeconds, {
        id: `${session}:note:${i}`,
        kind: "annotation",
        label: text,
        tone: "note",
      }),
    );
  return markers.sort((a, b) => a.from - b.from || a.id.localeCompare(b.id));
}

/** A sign for a reviewer's word, or empty where there is none. @param {Marker} marker */
export function verdictOf({ alert, missed }) {
  if (missed) return "+";
  return alert?.review ? (alert.review.verdict ? "✓" : "✗") : "";
}
