/** The ground of a row of trends. @import { Box, Row } from "./trend-rows.js" @import { Trends } from "./types.js" */
import { colour, make } from "./dom.js";

const LAG_SECONDS = 12;

/**
 * Paints a row on its ground, with time that has no value hatched, so that it cannot pass for zero.
 * @param {Row} row @param {Box} box @param {Trends | undefined} trends @param {number} from @param {number} to
 */
export function paintRow(row, box, trends, from, to) {
  const { g, x, top, height } = box;
  g.save();
  g.beginPath();
  g.rect(x(from), top, x(to) - x(from), height);
  g.clip();
  g.fillStyle = colour("ground");
  g.fill();
  g.strokeStyle = colour("rule");
  g.lineWidth = 2;
  g.stroke();
  if (trends) {
    g.fillStyle = hatching(g);
    for (const [start, end] of gapsOf(trends, row.columns(trends)))
      g.fillRect(x(start), top, x(end) - x(start), height);
    g.fillStyle = colour("raised");
    for (const [level] of row.scale || height < 30 ? [] : row.ticks)
      if (level > 0 && level < 1)
        g.fillRect(x(from), Math.round(top + height * (1 - level)), x(to) - x(from), 1);
    row.paint(box, trends);
  }
  g.restore();
}

/** The stretches without a value. @param {Trends} trends @param {unknown[]} columns */
export function gapsOf({ fromSeconds, toSeconds, stepSeconds, parts }, columns = []) {
  /** @type {[number, number][]} */
  const gaps = [];
  columns.forEach((value, i) => {
    const start = fromSeconds + i * stepSeconds;
    if (value !== null) return;
    const last = gaps.at(-1);
    if (last?.[1] === start) last[1] += stepSeconds;
    else gaps.push([start, start + stepSeconds]);
  });
  // The latest step of a session may still be under way.
  const end = parts.at(-1)?.toSeconds ?? NaN;
  return gaps.filter(([from]) => !(from > end - LAG_SECONDS && toSeconds <= end));
}

/** @type {CanvasPattern | null | undefined} */
let pattern;

/** @param {CanvasRenderingContext2D} g */
function hatching(g) {
  if (!pattern) {
    const tile = make("canvas", { width: 8, height: 8 });
    const pen = /** @type {CanvasRenderingContext2D} */ (tile.getContext("2d"));
    pen.strokeStyle = colour("hatch");
    pen.stroke(new Path2D("M0 8L8 0"));
    pattern = g.createPattern(tile, "repeat");
  }
  return pattern ?? colour("rule");
}
