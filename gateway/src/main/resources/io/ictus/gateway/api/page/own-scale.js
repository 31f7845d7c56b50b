/** Scales for ECG and other channels, whose units and sizes differ. @import { Trace } from "./types.js" */

/** @type {Map<string, {middle: number, range: number}>} */
const scales = new Map();

/**
 * A round range that holds a channel's values. It changes only when it fits badly, so that a
 * scrolling trace keeps its size.
 * @param {Trace} trace @param {(number | null)[]} values
 */
export function ownScale({ label, unit }, values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    low = Math.min(low, value ?? low);
    high = Math.max(high, value ?? high);
  }
  const key = JSON.stringify([label, unit]);
  const last = scales.get(key) ?? { middle: 0, range: 1 };
  if (low > high) return last;
  const middle = (low + high) / 2;
  const needed = high - low || last.range;
  const fits = needed < 1.3 * last.range && needed > last.range / 4;
  if (fits && Math.abs(middle - last.middle) < last.range / 4) return last;
  const power = 10 ** Math.floor(Math.log10(needed));
  const round = power * ([1, 2, 5].find((step) => 1.2 * step * power >= needed) ?? 10);
  const range = fits ? last.range : Number(round.toPrecision(1));
  const scale = { middle: (Math.round((10 * middle) / range) * range) / 10, range };
  scales.set(key, scale);
  return scale;
}
