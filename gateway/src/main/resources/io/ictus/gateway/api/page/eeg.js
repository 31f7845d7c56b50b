/**
 * Draws a page of EEG as it is read: chain by chain, and negative up.
 * @import { Stretch } from "./recording.js"
 * @import { Trace } from "./types.js"
 *
 * @typedef {object} Page
 * @property {number} from the session's second at the left edge
 * @property {number} seconds
 * @property {number} microvoltsPerMm
 * @property {boolean} [centred] whether to take away the level of EEG that no low filter has centred
 * @property {(second: number) => string} time
 * @property {string[]} marked derivations that drove an alert
 * @property {{from: number, to?: number, label: string, tone: string}[]} events
 */
import { colour, pen } from "./dom.js";
import { ownScale } from "./own-scale.js";
import { electrodes } from "./words.js";

const PIXELS_PER_MM = 96 / 25.4;
export const LEFT = 92;
const TOP = 8;
const BOTTOM = 20;
/** @type {Record<string, string>} */
const NEWER_NAMES = { T3: "T7", T4: "T8", T5: "P7", T6: "P8" };

/** Whether two labels name one derivation. @param {string} a @param {string} b */
export function isSame(a, b) {
  const [first, second] = [a, b].map((label) =>
    label.toUpperCase().replace(/\bT[3-6]\b/g, (name) => NEWER_NAMES[name]),
  );
  return first === second;
}

/** The traces that a page has, from top to bottom. @param {Stretch[]} stretches */
export function tracesOf(stretches) {
  return stretches.map(({ traces }) => traces).reduce((a, b) => (b.length > a.length ? b : a), []);
}

/** @param {HTMLCanvasElement} canvas @param {Stretch[]} stretches those on the page @param {Page} page */
export function drawEeg(canvas, stretches, page) {
  const { g, width, height } = pen(canvas);
  const floor = height - BOTTOM;
  const perSecond = (width - LEFT) / page.seconds;
  const x = (/** @type {number} */ second) => LEFT + (second - page.from) * perSecond;
  const rows = layOut(tracesOf(stretches), floor);

  g.save();
  g.clip(new Path2D(`M${LEFT} 0H${width}V${height}H${LEFT}Z`));
  g.textAlign = "center";
  const every = [1, 2, 5, 10, 20].find((step) => step * perSecond >= 75) ?? 30;
  for (let second = Math.ceil(page.from); second <= page.from + page.seconds; second++) {
    g.fillStyle = colour("rule");
    g.fillRect(Math.round(x(second)), 0, 1, floor);
    g.fillStyle = colour("quiet");
    if (second % every === 0 && x(second) > LEFT + 28 && x(second) < width - 28)
      g.fillText(page.time(second), x(second), height - BOTTOM / 2 + 2);
  }
  g.clip(new Path2D(`M0 0H${width}V${floor + 3}H0Z`));
  const labels = rows.map(({ trace, index, y, room }) => {
    const pieces = stretches.map((stretch) => ({
      ...stretch,
      trace: twinOf(trace, index, stretch),
    }));
    const scale =
      trace.kind === "EEG" && !page.centred
        ? undefined
        : ownScale(
            trace,
            pieces.flatMap((one) => one.trace?.values ?? []),
          );
    const own = trace.kind === "EEG" ? undefined : scale;
    // A canvas counts downwards, so a positive gain puts negative up. Other channels have positive up.
    const gain = own ? -room / own.range : PIXELS_PER_MM / page.microvoltsPerMm;
    const marked = page.marked.some((name) => isSame(name, trace.label));
    const tone = own ? "calm" : `${trace.side?.toLowerCase() ?? "midline"}-trace`;
    g.strokeStyle = colour(marked ? "medium" : tone);
    // Lines of at most one device pixel are the quickest to draw.
    g.lineWidth = Math.min(marked ? 1 : 0.8, 1 / devicePixelRatio);
    stroke(g, pieces, x, (value) => y + (value - (scale?.middle ?? 0)) * gain, width);
    return { y, room, marked, tone, trace, own };
  });
  drawEvents(g, page, x, floor);
  g.restore();

  g.textAlign = "right";
  for (const { y, room, marked, tone, trace, own } of labels) {
    g.fillStyle = colour(marked ? "medium" : tone);
    const name = trace.kind === "EEG" ? electrodes(trace.label) : trace.label;
    g.fillText(`${marked ? "▶ " : ""}${name}`, LEFT - 8, own ? y - 6 : y, LEFT - 10);
    if (!own) continue;
    g.fillText(extentOf(own, trace.unit), LEFT - 8, y + 7, LEFT - 10);
    g.fillRect(LEFT - 4, y - room / 2, 2, room - 1);
  }
  const last = rows.filter(({ trace }) => trace.kind === "EEG").at(-1);
  if (last)
    drawScale(g, width - 8, Math.min(floor - 6, last.y + last.room / 2), page.microvoltsPerMm);
}

/** What a channel's bar spans. A voltage is filtered, so its level says nothing. @param {{middle: number, range: number}} scale @param {string} unit */
function extentOf({ middle, range }, unit) {
  if (unit === "µV") return `${range} µV`;
  const [low, high] = [-1, 1].map((side) => Number((middle + (side * range) / 2).toPrecision(4)));
  return `${low} to ${high} ${unit}`;
}

/** The same channel in another stretch. Labels may repeat, so its place comes first. @param {Trace} trace @param {number} index @param {Stretch} stretch */
function twinOf(trace, index, { traces }) {
  return [traces[index], ...traces].find((other) => other?.label === trace.label);
}

/**
 * Draws one channel, and lifts the pen wherever a sample is missing.
 * @param {CanvasRenderingContext2D} g @param {(Stretch & {trace: Trace | undefined})[]} pieces
 * @param {(second: number) => number} x @param {(value: number) => number} y @param {number} width
 */
function stroke(g, pieces, x, y, width) {
  g.beginPath();
  let joinsAt = NaN;
  for (const { fromSeconds, toSeconds, trace } of pieces) {
    if (!trace) continue;
    const left = x(fromSeconds);
    const step = x(fromSeconds + 1 / trace.rateHz) - left;
    const end = Math.min(trace.values.length, (width - left) / step + 1);
    let joined = joinsAt === fromSeconds;
    for (let i = Math.max(0, Math.floor((LEFT - left) / step)); i < end; i++) {
      const value = trace.values[i];
      if (value !== null && joined) g.lineTo(left + i * step, y(value));
      else if (value !== null) g.moveTo(left + i * step, y(value));
      joined = value !== null;
    }
    joinsAt = joined ? toSeconds : NaN;
  }
  g.stroke();
}

/** Chains stand apart, and other channels get more room than EEG. @param {Trace[]} traces @param {number} floor */
function layOut(traces, floor) {
  let next = 0.3;
  const places = traces.map((trace, index) => {
    const room = trace.kind === "EEG" ? 1 : 1.6;
    next += room + (index > 0 && trace.group !== traces[index - 1].group ? 0.45 : 0);
    return { trace, index, room, y: next - room / 2 };
  });
  const unit = (floor - TOP) / (next + 0.3);
  return places.map((one) => ({
    ...one,
    room: Math.min(120, unit * one.room),
    y: TOP + unit * one.y,
  }));
}

/** @param {CanvasRenderingContext2D} g @param {Page} page @param {(second: number) => number} x @param {number} floor */
function drawEvents(g, page, x, floor) {
  /** Where the last label of each line ends. @type {number[]} */
  const lines = [];
  g.textAlign = "left";
  for (const { from, to = page.from + page.seconds, label, tone } of page.events) {
    if (from > page.from + page.seconds || to < page.from) continue;
    const text = `${from < page.from ? "‹ " : ""}${label.length > 60 ? `${label.slice(0, 60)}…` : label}`;
    const length = g.measureText(text).width + 10;
    const left = Math.min(Math.max(LEFT, x(from)), x(page.from + page.seconds) - length);
    const line = [...lines, 0].findIndex((end) => end <= left);
    lines[line] = left + length + 2;
    g.fillStyle = colour(tone);
    g.fillRect(x(from) - 1, 0, 2, floor);
    if (to < page.from + page.seconds) g.fillRect(x(to), 0, 1, floor);
    g.fillRect(left, 18 * line, Math.min(x(to), x(page.from + page.seconds)) - left, 3);
    g.fillRect(left, 18 * line, length, 16);
    g.fillStyle = colour("ground");
    g.fillText(text, left + 5, 18 * line + 9);
  }
}

/**
 * A screen's millimetres are nominal, and this bar is true whatever they are.
 * @param {CanvasRenderingContext2D} g @param {number} right @param {number} bottom @param {number} microvoltsPerMm
 */
function drawScale(g, right, bottom, microvoltsPerMm) {
  const length = 10 * PIXELS_PER_MM;
  const text = `${10 * microvoltsPerMm} µV`;
  const width = g.measureText(text).width + 12;
  g.fillStyle = colour("ground");
  g.fillRect(right - width, bottom - length / 2 - 8, width, 16);
  g.fillStyle = colour("text");
  g.fillRect(right - 2, bottom - length, 2, length);
  g.fillText(text, right - 7, bottom - length / 2);
}
