/**
 * What is drawn above and across the trends.
 * @import { Marker } from "./events.js"
 * @import { Box } from "./trend-rows.js"
 */
import { colour } from "./dom.js";
import { verdictOf } from "./events.js";

const MIN_WIDTH = 4;

/**
 * Seizures take the upper lane, and other alerts and annotations the lower.
 * @param {Box} box @param {Marker[]} markers @param {number} from @param {number} to @param {number} end where open alerts reach
 */
export function paintMarkers({ g, x, top, height }, markers, from, to, end) {
  const lane = height / 2;
  const shown = markers.filter((marker) => marker.from <= to && (marker.to ?? end) >= from);
  const bars = shown.map((marker) => {
    const left = Math.max(x(from), x(marker.from));
    const width = Math.max(MIN_WIDTH, Math.min(x(to), x(marker.to ?? end)) - left);
    return { marker, left, width, y: marker.kind === "seizure" ? top : top + lane };
  });
  for (const { marker, left, width, y } of bars) {
    g.fillStyle = g.strokeStyle = colour(marker.tone);
    if (marker.tone === "idle") g.strokeRect(left + 0.5, y + 1.5, width - 1, lane - 3);
    else g.fillRect(left, y + 1, width, lane - 2);
  }
  g.textAlign = "left";
  bars.forEach(({ marker, left, width, y }, i) => {
    const next = bars.find((other, j) => j > i && other.y === y)?.left ?? x(to);
    const fits = (/** @type {string} */ text, /** @type {number} */ room) =>
      g.measureText(text).width + 6 <= room;
    const texts = [`${verdictOf(marker)} ${marker.label}`.trim(), verdictOf(marker)];
    const inside = fits(texts[0], Math.min(width, next - left));
    const text = inside ? texts[0] : texts.find((one) => fits(one, next - left - width));
    g.fillStyle = colour(inside && marker.tone !== "idle" ? "ground" : marker.tone);
    g.fillText(text ?? "", left + 3 + (inside ? 0 : width), y + lane / 2 + 1);
  });
}

/** The marker nearest to a point of that row, if one is close. @param {Marker[]} markers @param {number} second @param {number} slack in seconds @param {number} end */
export function markerAt(markers, second, slack, end) {
  const away = (/** @type {Marker} */ marker) =>
    Math.max(0, marker.from - second, second - (marker.to ?? end)) +
    (marker.kind === "seizure" ? 0 : slack / 2);
  return markers.filter((marker) => away(marker) <= slack).sort((a, b) => away(a) - away(b))[0];
}

/** Names each gap that has room for it. @param {Box} box @param {[number, number][]} gaps */
export function nameGaps({ g, x, top, height }, gaps) {
  g.textAlign = "center";
  g.fillStyle = colour("text");
  for (const [from, to] of gaps)
    if (x(to) - x(from) > 80) g.fillText("Not scored", x((from + to) / 2), top + height / 2);
}
