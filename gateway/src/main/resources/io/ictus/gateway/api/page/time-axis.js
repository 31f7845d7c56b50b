/** The ticks of a time axis. @import { Clock } from "./clock.js" */

export const STEPS = [10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400];

/**
 * Round times on the reader's clock, with room for the last one's label.
 * @param {Clock} clock @param {number} from @param {number} to @param {number} step @param {number} pixels
 */
export function roundTimes(clock, from, to, step, pixels) {
  const shift = clock.shift(from);
  const margin = ((to - from) * 26) / Math.max(100, pixels);
  const first = Math.ceil((from + shift) / step) * step - shift;
  const length = Math.max(0, Math.floor((to - margin - first) / step) + 1);
  const times = Array.from({ length }, (_, i) => first + i * step);
  // Steps of hours stay on the same times of day after a change to or from summer time.
  return step > 3600 ? times.map((one) => one + shift - clock.shift(one)) : times;
}

/** Midnight is given as its date. @param {Clock} clock @param {number} second @param {number} step */
export function timeLabel(clock, second, step) {
  const time = clock.time(second);
  if (clock.kind === "elapsed") return time;
  if (time === "00:00:00") return clock.date(second);
  return step < 60 ? time : time.slice(0, -3);
}
