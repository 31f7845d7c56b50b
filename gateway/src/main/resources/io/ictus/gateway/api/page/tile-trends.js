/**
 * The last hours of each bed, on its tile. They are fetched seldom, and for one bed at a time.
 * @import { Row } from "./trend-rows.js"
 * @import { Subject, Trends } from "./types.js"
 * @typedef {{tile: HTMLElement, subject: Subject}} Shown
 * @typedef {{scope: string, wanted: string, until: number, drawn: string, trends?: Trends, failed?: boolean}} Kept
 */
import { Clock } from "./clock.js";
import { FONT, clamp, colour, find, pen } from "./dom.js";
import { oneAtATime } from "./queues.js";
import { STEPS, roundTimes, timeLabel } from "./time-axis.js";
import { getTrends, scopeOf } from "./timeline.js";
import { paintRow } from "./trend-ground.js";
import { PROBABILITY, aeeg, rowsFor, spectrogram } from "./trend-rows.js";
import { duration } from "./words.js";

const SECONDS = 4 * 3600;
const SPANS = [600, 1800, 3600, 7200, SECONDS];
/** A large ward must stay well under the rate limit, which the watch on the ward shares. */
const PAUSE_MILLIS = 30;
const SPECTROGRAM_HEIGHT = 110;
const BRIEF = [PROBABILITY, aeeg("left"), aeeg("right")];
const FULL = [PROBABILITY, spectrogram("left"), spectrogram("right")];
const TALL = [...FULL, ...BRIEF.slice(1)];

/** @type {WeakMap<HTMLElement, Kept>} */
const kept = new WeakMap();
/** @type {Shown[]} */
let shown = [];
const load = oneAtATime(fetchDue);

/** Call each second while the tiles are in sight. @param {Shown[]} tiles */
export function showTileTrends(tiles) {
  shown = tiles.filter(({ subject }) => subject.bed);
  for (const one of shown) {
    const scope = JSON.stringify(scopeOf(one.subject));
    // The tile of a bed outlasts its patients, and their trends must not.
    if (kept.get(one.tile)?.scope !== scope)
      kept.set(one.tile, { scope, wanted: "", until: 0, drawn: "" });
    draw(one);
  }
  load();
}

async function fetchDue() {
  for (const one of shown) {
    const { tile, subject } = one;
    const state = kept.get(tile);
    const { clientWidth, clientHeight } = find("canvas", tile);
    const measures = clientHeight >= SPECTROGRAM_HEIGHT ? "all" : "brief";
    const wanted = `${measures} ${subject.bed?.state}`;
    if (!state || !clientWidth || document.hidden) continue;
    if (wanted === state.wanted && Date.now() < state.until) continue;
    const columns = Math.min(720, clientWidth);
    const last = spanOf(subject, state.trends);
    const trends = await getTrends(scopeOf(subject), {
      last,
      columns,
      measures,
      ...endOf(subject),
    }).catch(() => undefined);
    const length = trends ? lengthOf(trends) : 0;
    // The random part spreads the beds' requests over time.
    const pause = clamp(Math.max(length / 120, shown.length), 10, 90) * (1 + Math.random() / 2);
    const settled = !trends || (trends.complete !== false && last === spanOf(subject, trends));
    Object.assign(state, {
      trends,
      failed: !trends,
      wanted,
      drawn: "",
      until: Date.now() + 1000 * (settled ? pause : 2),
    });
    draw(one);
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLIS));
  }
}

/** The shortest span that holds the bed's EEG, so that a new bed's is not a few columns. @param {Subject} subject @param {Trends | undefined} trends as last fetched */
function spanOf(subject, trends) {
  if (scopeOf(subject).kind === "session")
    return clamp(subject.bed?.session.seconds ?? 0, 60, SECONDS);
  return SPANS.find((span) => trends && span > 1.1 * lengthOf(trends)) ?? SECONDS;
}

/** The trends of a bed whose signal has stopped run on to the present. @param {Subject} subject @returns {Record<string, number>} */
function endOf({ bed }) {
  const stopped = bed?.session.realTime && (bed.session.ended || bed.state === "NO_SIGNAL");
  return stopped ? { to: Math.floor(Date.now() / 1000) } : {};
}

/** @param {Trends} trends */ function lengthOf({ parts, toSeconds }) {
  return toSeconds - (parts[0]?.fromSeconds ?? toSeconds);
}

/** @param {Shown} one */
function draw({ tile, subject }) {
  /** @type {HTMLCanvasElement} */
  const canvas = find("canvas", tile);
  const state = kept.get(tile);
  const size = `${canvas.clientWidth} ${canvas.clientHeight}`;
  if (!state || state.drawn === size) return;
  state.drawn = size;
  const { g, width, height } = pen(canvas);
  const { trends } = state;
  if (height < 14) return;
  g.font = FONT.replace("12", height < SPECTROGRAM_HEIGHT ? "10" : "12");
  g.fillStyle = colour("quiet");
  if (!trends?.parts.length)
    return g.fillText(
      state.failed ? "The trends could not be fetched" : trends ? "No recent EEG" : "",
      0,
      height / 2,
    );

  const realTime = scopeOf(subject).kind !== "session";
  const length = lengthOf(trends);
  const seconds = realTime ? Math.max(SPANS[0], length) : length;
  const [from, to] = [trends.toSeconds - seconds, trends.toSeconds];
  const rows = rowsFor(
    trends.sided,
    height < 56 ? [PROBABILITY] : !trends.spectrogram ? BRIEF : height < 200 ? FULL : TALL,
  );
  const left = width > 700 ? 124 : 0;
  const floor = height - (height < SPECTROGRAM_HEIGHT ? 0 : 16);
  const x = (/** @type {number} */ second) => left + ((second - from) / seconds) * (width - left);
  const unit = floor / rows.reduce((sum, row) => sum + row.weight, 0);
  let top = 0;
  for (const row of rows) {
    const box = { g, x, top: Math.round(top), height: Math.round(unit * row.weight) - 2 };
    paintRow(row, box, trends, from, to);
    const text = `${titleOf(row)}${row === PROBABILITY && floor === height ? `, ${duration(seconds)}` : ""}`;
    g.fillStyle = colour(left || row.scale ? "text" : "quiet");
    g.fillText(
      text,
      left ? 0 : 3,
      box.top + (left ? box.height / 2 : 8),
      left ? left - 6 : undefined,
    );
    // A title inside its row must not hide a peak.
    if (!left && !row.scale) row.paint(box, trends);
    top += unit * row.weight;
  }
  canvas.ariaLabel = `Trends over ${duration(seconds)}`;
  if (floor === height) return;
  const clock = new Clock(realTime ? "wall" : "elapsed");
  const step = STEPS.find((one) => x(from + one) - left > 90) ?? 7200;
  g.fillStyle = colour("text");
  g.fillText(`Last ${duration(seconds)}`, 0, height - 6);
  g.textAlign = "center";
  for (const at of roundTimes(clock, from, to, step, width - left))
    if (x(at) > 115) g.fillText(timeLabel(clock, at, step), x(at), height - 6);
  g.textAlign = "left";
}

/** @param {Row} row */
function titleOf({ title, side }) {
  return side ? `${title} ${side === "left" ? "L" : "R"}` : title;
}
