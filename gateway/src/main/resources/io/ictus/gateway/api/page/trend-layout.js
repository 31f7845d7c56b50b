/**
 * Shares the plot's height among the rows of trends.
 * @import { Row } from "./trend-rows.js"
 * @typedef {{row: Row, top: number, height: number, value: HTMLElement}} Placed
 */
import { find, make } from "./dom.js";
import * as rows from "./trend-rows.js";

export const MARKERS_HEIGHT = 30;
const GAP = 4;
/** Below this height, rhythmicity and suppression are left out. */
const ALL_ROWS_HEIGHT = 300;

const sided = (/** @type {(side: "left" | "right") => Row} */ row) => [row("left"), row("right")];
const MINOR = [...sided(rows.rhythmicity), ...sided(rows.suppression)];
const ROWS = [
  rows.PROBABILITY,
  ...sided(rows.spectrogram),
  ...MINOR.slice(0, 2),
  rows.ASYMMETRY,
  ...sided(rows.aeeg),
  ...MINOR.slice(2),
];

/** Also fills in the titles and the keys beside the plot. @param {number} height @param {boolean} hasSides @returns {Placed[]} */
export function layOutRows(height, hasSides) {
  const all = height >= ALL_ROWS_HEIGHT;
  const shown = rows.rowsFor(
    hasSides,
    ROWS.filter((row) => all || !MINOR.includes(row)),
  );
  const unit = (height - MARKERS_HEIGHT) / shown.reduce((sum, row) => sum + row.weight, 0);
  let next = MARKERS_HEIGHT;
  const placed = shown.map((row) => {
    const top = Math.round(next) + GAP;
    next += unit * row.weight;
    return { row, top, height: Math.round(next) - top, value: keyOf(row) };
  });
  const at = (
    /** @type {HTMLElement} */ element,
    /** @type {{top: number, height: number}} */ box,
  ) => {
    Object.assign(element.style, { top: `${box.top}px`, height: `${box.height}px` });
    return element;
  };
  const first = { top: 0, height: MARKERS_HEIGHT };
  find("#trend-titles").replaceChildren(
    at(make("li", {}, "Alerts, reviews"), first),
    ...placed.map((box) => at(titleOf(box.row), box)),
  );
  find("#trend-keys").replaceChildren(
    at(make("li", {}, "✓ true ✗ false + added"), first),
    ...placed.map((box) => at(box.value, box)),
  );
  find("#more-trends").hidden = all;
  return placed;
}

/** Those of each row's ticks that have room, kept inside the row. @param {Placed[]} placed */
export function ticksOf(placed) {
  return placed.flatMap(({ row, top, height }) => {
    /** @type {{y: number, label: string}[]} */
    const kept = [];
    for (const [level, label] of row.ticks) {
      const y = top + Math.max(5, Math.min(height - 4, height * (1 - level)));
      if (kept.every((other) => Math.abs(other.y - y) >= 10)) kept.push({ y, label });
    }
    return kept;
  });
}

/** @param {Row} row */
function titleOf({ title, side, unit }) {
  const sideName = side ? [make("b", { className: side }, side === "left" ? "L" : "R")] : [];
  return make("li", {}, title, ...sideName, make("small", {}, unit));
}

/** A colour scale, or a place for the value under the cursor. @param {Row} row */
function keyOf({ scale }) {
  if (!scale) return make("li", { className: "value" });
  const bar = make("i", {});
  bar.style.background = scale.map.gradient;
  return make(
    "li",
    { className: "scale" },
    bar,
    make("span", {}, String(scale.low).replace("-", "−")),
    "dB",
    make("span", {}, String(scale.high)),
  );
}
