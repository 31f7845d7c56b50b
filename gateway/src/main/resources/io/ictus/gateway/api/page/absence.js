/**
 * Says why a page has no EEG.
 * @import { Marker } from "./events.js"
 * @import { Stretch } from "./recording.js"
 * @import { Part } from "./types.js"
 */

/**
 * Empty if the page has EEG.
 * @param {{part: Part, from: number, seconds: number} | undefined} page @param {Stretch[]} stretches @param {Marker[]} markers
 */
export function absenceOf(page, stretches, markers) {
  if (!page || page.part.toSeconds === page.part.fromSeconds) return "No EEG has been scored yet.";
  const hasSignal = (/** @type {Stretch} */ { traces }) =>
    traces.some(({ values }) => values.some((value) => value !== null));
  if (stretches.length === 0) return "Loading…";
  if (stretches.some(hasSignal)) return "";
  const middle = page.from + page.seconds / 2;
  const lost = markers.some(
    ({ alert, from, to = Infinity }) =>
      alert?.kind === "NO_SIGNAL" && from <= middle && to >= middle,
  );
  return lost
    ? "No EEG was recorded at this time."
    : "The EEG of this time is no longer stored. Trends, and the EEG round seizure alerts, are kept longer.";
}
