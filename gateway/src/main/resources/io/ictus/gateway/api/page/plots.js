/** The probabilities over time, and the frames. @import { Frame, Score } from "./types.js" */
import { pen } from "./dom.js";
import { clock } from "./words.js";

export const CHANCE_SECONDS = 600;
const LEFT = 86;
const BOTTOM = 18;

/** Dark to light with no turn in brightness, so that it reads without colour. */
const RAMP = [
  [11, 16, 34],
  [38, 62, 120],
  [40, 134, 142],
  [130, 205, 140],
  [250, 245, 190],
];

/**
 * @param {HTMLCanvasElement} canvas @param {Map<number, Score | null>} scores @param {number} from
 * @param {{from: number, seconds: number}} shown the stretch whose EEG is on the screen
 */
export function drawChances(canvas, scores, from, shown) {
  const { g, width, height, colour } = pen(canvas);
  const x = (/** @type {number} */ second) =>
    LEFT + ((second - from) / CHANCE_SECONDS) * (width - LEFT);
  const y = (/** @type {number} */ value) => 7 + (1 - value) * (height - BOTTOM - 7);
  g.fillStyle = colour("rule");
  g.fillRect(x(shown.from), y(1), x(shown.from + shown.seconds) - x(shown.from), y(0) - y(1));
  g.textAlign = "right";
  for (const level of [0, 0.5, 1]) {
    g.fillStyle = colour("rule");
    g.fillRect(LEFT, y(level), width, 1);
    g.fillStyle = colour("quiet");
    g.fillText(level.toFixed(1), LEFT - 10, y(level));
  }
  g.textAlign = "center";
  for (
    let second = Math.ceil(from / 120) * 120;
    second < from + CHANCE_SECONDS - 15;
    second += 120
  ) {
    g.fillText(clock(second), x(second), height - 6);
  }
  g.lineWidth = 1.6;
  for (const kind of /** @type {const} */ (["preictal", "ictal"])) {
    g.strokeStyle = colour(kind === "ictal" ? "calm" : "medium");
    g.setLineDash(kind === "ictal" ? [] : [5, 4]);
    g.beginPath();
    for (let second = from, joined = false; second < from + CHANCE_SECONDS; second++) {
      const value = scores.get(second)?.[kind] ?? null;
      if (value !== null) g[joined ? "lineTo" : "moveTo"](x(second + 1), y(value));
      joined = value !== null;
    }
    g.stroke();
  }
}

/** How far from the start of the plot a click is. @param {MouseEvent} click @param {HTMLCanvasElement} canvas */
export function secondsInto(click, canvas) {
  return ((click.offsetX - LEFT) / (canvas.clientWidth - LEFT)) * CHANCE_SECONDS;
}

/**
 * Lays a frame's planes side by side, on a fixed scale so that one second compares with the next.
 * @param {HTMLCanvasElement} canvas @param {Frame | undefined} frame @param {number} low @param {number} high
 */
export function drawFrame(canvas, frame, low, high) {
  const [planes, rows, columns] = frame?.shape ?? [1, 1, 1];
  Object.assign(canvas, { width: planes * (columns + 1) - 1, height: rows });
  const image = new ImageData(canvas.width, rows);
  frame?.values.forEach((value, i) => {
    const plane = Math.floor(i / (rows * columns));
    const at =
      4 * ((Math.floor(i / columns) % rows) * canvas.width + plane * (columns + 1) + (i % columns));
    const place = Math.max(0, Math.min(0.999, (value - low) / (high - low))) * (RAMP.length - 1);
    const [below, above] = RAMP.slice(Math.floor(place));
    below.forEach((part, c) => (image.data[at + c] = part + (above[c] - part) * (place % 1)));
    image.data[at + 3] = 255;
  });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}
