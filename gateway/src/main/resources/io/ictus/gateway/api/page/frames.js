/** The pictures that the networks were given. @import { Frame } from "./types.js" */
import { get } from "./api.js";
import { RHYTHM } from "./colours.js";
import { find } from "./dom.js";

let wanted = "";

/** @param {string} session @param {number} at where the window ends */
export async function showFrames(session, at) {
  const key = `${session} ${at}`;
  if (key === wanted || !find("#frames").hasAttribute("open")) return;
  wanted = key;
  const answer = await get("traces", "/sessions/{session}/frames", { session, at }).catch(() => {});
  if (key === wanted) drawFrames(answer?.frames ?? []);
}

export function clearFrames() {
  wanted = "";
  drawFrames([]);
}

/** @param {Frame[]} frames */
function drawFrames(frames) {
  const frame = (/** @type {string} */ kind) => frames.find(({ id }) => id.startsWith(kind));
  draw(find("#mas"), frame("mas-"), 0.4, 1.35);
  draw(find("#mrp"), frame("mrp-"), 0.2, 2);
  find("#no-frames").hidden = frames.length > 0;
}

/**
 * Lays a frame's planes side by side, on a fixed scale so that one second compares with the next.
 * @param {HTMLCanvasElement} canvas @param {Frame | undefined} frame @param {number} low @param {number} high
 */
function draw(canvas, frame, low, high) {
  const [planes, rows, columns] = frame?.shape ?? [1, 1, 1];
  Object.assign(canvas, { width: planes * (columns + 1) - 1, height: rows });
  const image = new ImageData(canvas.width, rows);
  frame?.values.forEach((value, i) => {
    const x = Math.floor(i / (rows * columns)) * (columns + 1) + (i % columns);
    RHYTHM.paint(image, x, Math.floor(i / columns) % rows, (value - low) / (high - low));
  });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}
