/** Draws EEG as it is read: chains of the double banana, left above right, negative up. */
import { pen } from "./dom.js";
import { clock } from "./words.js";

const CHAINS = [
  ["FP1-F7", "F7-T7", "T7-P7", "P7-O1"],
  ["FP2-F8", "F8-T8", "T8-P8", "P8-O2"],
  ["FP1-F3", "F3-C3", "C3-P3", "P3-O1"],
  ["FP2-F4", "F4-C4", "C4-P4", "P4-O2"],
  ["FZ-CZ", "CZ-PZ"],
];
const PIXELS_PER_MM = 96 / 25.4;
const LEFT = 86;
const BOTTOM = 22;

/**
 * @typedef {object} View
 * @property {number} from the second at the left edge
 * @property {number} seconds
 * @property {number} microvoltsPerMm
 * @property {string[]} marked derivations that drove an alert
 * @property {{second: number, label: string}[]} events
 */

/**
 * @param {HTMLCanvasElement} canvas
 * @param {{derivations: string[], epochs: Map<number, number[][] | null>}} recording @param {View} view
 */
export function drawEeg(canvas, recording, view) {
  const { g, width, height, colour } = pen(canvas);
  const rows = layOut(recording.derivations, height - BOTTOM);
  const perSecond = (width - LEFT) / view.seconds;
  const perMicrovolt = PIXELS_PER_MM / view.microvoltsPerMm;
  const x = (/** @type {number} */ second) => LEFT + (second - view.from) * perSecond;

  g.save();
  g.clip(new Path2D(`M${LEFT} 0H${width}V${height}H${LEFT}Z`));
  g.textAlign = "center";
  for (
    let second = Math.max(0, Math.floor(view.from));
    second <= view.from + view.seconds;
    second++
  ) {
    g.fillStyle = colour("rule");
    const absent = recording.epochs.get(second) === null;
    g.fillRect(x(second), 0, absent ? perSecond : 1, height - BOTTOM);
    g.fillStyle = colour("quiet");
    const whole = x(second) > LEFT + 25 && x(second) < width - 25;
    if (whole && second % Math.ceil(70 / perSecond) === 0) {
      g.fillText(clock(second), x(second), height - BOTTOM / 2);
      if (absent) g.fillText("no EEG", x(second + 0.5), height / 2);
    }
  }
  for (const { name, index, y } of rows) {
    const marked = view.marked.includes(name);
    g.strokeStyle = colour(marked ? "medium" : "text");
    g.lineWidth = marked ? 1.6 : 0.8;
    g.beginPath();
    for (let second = Math.floor(view.from); second < view.from + view.seconds; second++) {
      const samples = recording.epochs.get(second)?.[index] ?? [];
      samples.forEach((microvolts, i) => {
        // A canvas counts downwards, so adding puts negative up.
        const point = /** @type {const} */ ([
          x(second + i / samples.length),
          y + microvolts * perMicrovolt,
        ]);
        if (i === 0 && !recording.epochs.get(second - 1)) g.moveTo(...point);
        else g.lineTo(...point);
      });
    }
    g.stroke();
  }
  g.textAlign = "left";
  view.events.forEach(({ second, label }, i) => {
    g.fillStyle = colour("medium");
    g.fillRect(x(second) - 1, 0, 2, height - BOTTOM);
    g.fillRect(x(second), 20 * i, g.measureText(label).width + 12, 18);
    g.fillStyle = colour("ground");
    g.fillText(label, x(second) + 6, 20 * i + 10);
  });
  g.restore();

  g.textAlign = "right";
  for (const { name, y } of rows) {
    const marked = view.marked.includes(name);
    g.fillStyle = colour(marked ? "medium" : "quiet");
    g.fillText(
      `${marked ? "▶ " : ""}${name.replace(/FP(?=\d)/g, "Fp").replace(/(?<=\b[FCP])Z\b/g, "z")}`,
      LEFT - 10,
      y,
      LEFT - 12,
    );
  }
  drawScale(g, width - 10, height - BOTTOM - 8, view.microvoltsPerMm, colour);
}

/** Derivations outside the double banana form a last chain. @param {string[]} derivations @param {number} height */
function layOut(derivations, height) {
  const others = derivations.filter((name) => !CHAINS.flat().includes(name));
  const chains = [...CHAINS, others]
    .map((chain) => chain.filter((name) => derivations.includes(name)))
    .filter((chain) => chain.length);
  const step = height / (derivations.length + chains.length / 2 + 0.5);
  let place = 0;
  return chains.flatMap((chain, gaps) =>
    chain.map((name) => ({
      name,
      index: derivations.indexOf(name),
      y: step * (++place + gaps / 2),
    })),
  );
}

/**
 * A screen's millimetres are nominal, and this bar is true whatever they are.
 * @param {CanvasRenderingContext2D} g @param {number} right @param {number} bottom @param {number} microvoltsPerMm @param {(name: string) => string} colour
 */
function drawScale(g, right, bottom, microvoltsPerMm, colour) {
  const length = 10 * PIXELS_PER_MM;
  g.fillStyle = colour("ground");
  g.fillRect(right - 66, bottom - length - 5, 74, length + 10);
  g.fillStyle = colour("text");
  g.fillRect(right - 2, bottom - length, 2, length);
  g.fillText(`${10 * microvoltsPerMm} µV`, right - 8, bottom - length / 2);
}
