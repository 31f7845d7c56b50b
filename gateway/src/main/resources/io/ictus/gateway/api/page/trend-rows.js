/**
 * The trends, each as a row that can paint itself. The bed view and the tiles share them.
 * @import { ColourMap } from "./colours.js"
 * @import { Trends } from "./types.js"
 * @typedef {"left" | "right"} Side
 * @typedef {(number | null)[]} Series
 *
 * @typedef {object} Box
 * @property {CanvasRenderingContext2D} g in CSS pixels
 * @property {(second: number) => number} x
 * @property {number} top
 * @property {number} height
 *
 * @typedef {object} Row
 * @property {string} title
 * @property {Side} [side]
 * @property {string} unit
 * @property {number} weight its share of the height
 * @property {[number, string][]} ticks levels from 0 to 1 with their labels, the most needed first
 * @property {(trends: Trends) => unknown[] | undefined} columns null where the row has no value
 * @property {(box: Box, trends: Trends) => void} paint
 * @property {(trends: Trends, column: number) => string} [read] a column's value in words
 * @property {{map: ColourMap, low: number, high: number}} [scale] in dB
 */
import { POWER, RHYTHM } from "./colours.js";
import { clamp, colour, make } from "./dom.js";

const TOP_HZ = 20;

/** @type {Row} */
export const PROBABILITY = {
  title: "Seizure probability",
  unit: "",
  weight: 1,
  ticks: [
    [1, "1"],
    [0, "0"],
    [0.5, "0.5"],
  ],
  columns: (trends) => trends.probability,
  paint: (box, trends) => band(box, trends, "calm", (i) => [0, trends.probability[i]]),
  read: (trends, i) => trends.probability[i]?.toFixed(2) ?? "",
};

/** @type {Row} */
export const ASYMMETRY = {
  title: "Asymmetry",
  unit: "%",
  weight: 1,
  ticks: [
    [1, "R 50"],
    [0, "L 50"],
    [0.5, "0"],
  ],
  columns: (trends) => trends.asymmetry,
  paint(box, trends) {
    for (const [side, sign] of /** @type {const} */ ([
      ["left", -1],
      ["right", 1],
    ]))
      band(box, trends, side, (i) => {
        const value = trends.asymmetry[i];
        return [0.5, value !== null && sign * value >= 0 ? 0.5 + value : null];
      });
  },
  read(trends, i) {
    const value = trends.asymmetry[i] ?? null;
    return value === null ? "" : `${value < 0 ? "Left" : "Right"} +${percent(Math.abs(value))}`;
  },
};

/** @param {Side} side @returns {Row} */
export function suppression(side) {
  return {
    title: "Suppression",
    side,
    unit: "%",
    weight: 0.6,
    ticks: [
      [1, "100"],
      [0, "0"],
    ],
    columns: (trends) => trends.suppression[side],
    paint: (box, trends) => band(box, trends, side, (i) => [0, trends.suppression[side][i]]),
    read: (trends, i) => percent(trends.suppression[side][i] ?? null),
  };
}

/** Linear to 10 µV, and then logarithmic. It goes on past 100 µV, which a child's background reaches. @param {number | null} microvolts */
export function aeegLevel(microvolts) {
  if (microvolts === null) return null;
  return 0.4 * (microvolts <= 10 ? microvolts / 10 : Math.log10(microvolts));
}

/** @param {Side} side @returns {Row} */
export function aeeg(side) {
  return {
    title: "aEEG",
    side,
    unit: "µV",
    weight: 1.25,
    ticks: [10, 100, 0].map((value) => [aeegLevel(value) ?? 0, String(value)]),
    columns: (trends) => trends.aeeg[side].upper,
    paint(box, trends) {
      const { lower, upper } = trends.aeeg[side];
      band(box, trends, side, (i) => [aeegLevel(lower[i]), aeegLevel(upper[i])]);
    },
    read(trends, i) {
      const { lower, upper } = trends.aeeg[side];
      return (lower[i] ?? null) === null
        ? ""
        : `${lower[i]?.toFixed(0)}–${upper[i]?.toFixed(0)} µV`;
    },
  };
}

/** @param {Side} side */
export function spectrogram(side) {
  return spectra("Spectrogram", "spectrogram", side, 1.5, { map: POWER, low: -10, high: 30 });
}

/** @param {Side} side */
export function rhythmicity(side) {
  return spectra("Rhythmicity", "rhythmicity", side, 1.1, { map: RHYTHM, low: 3, high: 15 });
}

/** Where no derivation lies over one hemisphere, one row stands for each pair. @param {boolean | undefined} sided @param {Row[]} rows @returns {Row[]} */
export function rowsFor(sided, rows) {
  if (sided !== false) return rows;
  return rows
    .filter((row) => row.side !== "right" && row !== ASYMMETRY)
    .map((row) => (row.side ? { ...row, side: undefined } : row));
}

/** @type {WeakMap<object, HTMLCanvasElement>} */
const pictures = new WeakMap();

/**
 * @param {string} title @param {"spectrogram" | "rhythmicity"} measure @param {Side} side
 * @param {number} weight @param {NonNullable<Row["scale"]>} scale @returns {Row}
 */
function spectra(title, measure, side, weight, scale) {
  return {
    title,
    side,
    unit: "Hz",
    weight,
    scale,
    ticks: [20, 0, 10, 5, 15].map((hz) => [hz / TOP_HZ, String(hz)]),
    columns: (trends) => trends[measure]?.[side],
    paint({ g, x, top, height }, trends) {
      const columns = trends[measure]?.[side];
      const hz = trends.frequenciesHz;
      if (!columns?.length || hz.length < 2) return;
      const picture = pictures.get(columns) ?? pictureOf(columns, hz.length, scale);
      pictures.set(columns, picture);
      const y = (/** @type {number} */ at) => top + height * (1 - at / TOP_HZ);
      const half = (hz[1] - hz[0]) / 2;
      const [upper, lower] = [y(hz[hz.length - 1] + half), y(hz[0] - half)];
      const left = x(trends.fromSeconds);
      const right = x(trends.fromSeconds + columns.length * trends.stepSeconds);
      // Smoothing of wide columns would spread signal into the gaps.
      g.imageSmoothingEnabled = right - left < 2 * columns.length;
      g.drawImage(picture, left, upper, right - left, lower - upper);
    },
  };
}

/** @param {(number[] | null)[]} columns @param {number} rows @param {NonNullable<Row["scale"]>} scale */
function pictureOf(columns, rows, { map, low, high }) {
  const image = new ImageData(columns.length, rows);
  columns.forEach((column, x) =>
    column?.forEach((dB, i) => map.paint(image, x, rows - 1 - i, (dB - low) / (high - low))),
  );
  const canvas = make("canvas", { width: columns.length, height: rows });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/**
 * Fills each column between two levels. A column with a value is never blank, and one without is.
 * @param {Box} box @param {Trends} trends @param {string} tone @param {(column: number) => Series} levels
 */
function band({ g, x, top, height }, trends, tone, levels) {
  g.fillStyle = colour(tone);
  const edge = (/** @type {number} */ i) =>
    Math.round(x(trends.fromSeconds + i * trends.stepSeconds));
  for (let i = 0; i < trends.probability.length; i++) {
    const [a, b] = levels(i);
    if (a === null || b === null) continue;
    const [low, high] = [Math.min(a, b), Math.max(a, b)].map(
      (level) => clamp(level, 0, 1) * (height - 1),
    );
    g.fillRect(
      edge(i),
      top + height - 1 - high,
      Math.max(1, edge(i + 1) - edge(i)),
      high - low + 1,
    );
  }
}

/** @param {number | null} share */
function percent(share) {
  return share === null ? "" : `${Math.round(100 * share)} %`;
}
