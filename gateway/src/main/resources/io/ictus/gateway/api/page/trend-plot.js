/**
 * The rows of trends on one time axis. uPlot gives the axes, the cursor and the drag that zooms.
 * @import { Marker } from "./events.js"
 * @import { Placed } from "./trend-layout.js"
 * @import { Trends } from "./types.js"
 *
 * @typedef {object} Picture
 * @property {number} from
 * @property {number} to
 * @property {number} end where the timeline ends
 * @property {Clock} clock
 * @property {Marker[]} markers
 * @property {Trends} [trends]
 * @property {[number, number][]} [preictal] seconds and probabilities
 */
import { Clock } from "./clock.js";
import { FONT, colour, find, make, write } from "./dom.js";
import { verdictOf } from "./events.js";
import { STEPS, roundTimes, timeLabel } from "./time-axis.js";
import { gapsOf, paintRow } from "./trend-ground.js";
import { MARKERS_HEIGHT, layOutRows, ticksOf } from "./trend-layout.js";
import { markerAt, nameGaps, paintMarkers } from "./trend-marks.js";
import { PROBABILITY } from "./trend-rows.js";
import uPlot from "./uplot.js";

const AXIS_HEIGHT = 22;

export class TrendPlot {
  /** @type {Picture} */
  #picture = { from: 0, to: 1, end: 0, clock: new Clock("elapsed"), markers: [] };
  /** @type {Placed[]} */
  #rows = [];
  #sided = true;
  #drawn = "";
  #holder = find("#trend-plot");
  #place = make("div", { id: "trend-place" });
  #plot;

  /** @param {{zoom: (from: number, to: number) => void, choose: (second: number, marker?: Marker) => void, resized: () => void}} on */
  constructor(on) {
    const axis = { stroke: () => colour("quiet"), font: FONT, grid: { show: false } };
    this.#plot = new uPlot(
      {
        width: 600,
        height: 300,
        padding: [0, 0, 0, 0],
        legend: { show: false },
        series: [{}, { show: false }],
        scales: {
          x: { time: false, range: () => [this.#picture.from, this.#picture.to] },
          y: { range: [0, 1] },
        },
        axes: [
          {
            ...axis,
            size: AXIS_HEIGHT,
            gap: 2,
            space: 80,
            incrs: STEPS,
            ticks: { size: 5, width: 1, stroke: () => colour("quiet") },
            splits: (_plot, _axis, from, to, step) =>
              roundTimes(this.#picture.clock, from, to, step, this.#holder.clientWidth),
            values: (_plot, seconds, _axis, _space, step) =>
              seconds.map((one) => timeLabel(this.#picture.clock, one, step)),
          },
          {
            ...axis,
            font: FONT.replace("12", "10"),
            size: 36,
            gap: 3,
            ticks: { show: false },
            splits: () => ticksOf(this.#rows).map(({ y }) => 1 - y / this.#height),
            values: () => ticksOf(this.#rows).map(({ label }) => label),
          },
        ],
        cursor: {
          y: false,
          points: { show: false },
          drag: { setScale: false, dist: 6 },
          bind: { dblclick: () => null },
        },
        hooks: {
          draw: [(plot) => this.#paint(plot)],
          setCursor: [(plot) => this.#read(plot)],
          setSelect: [
            (plot) => {
              const { left, width } = plot.select;
              plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
              if (width > 0) on.zoom(this.secondAt(left), this.secondAt(left + width));
            },
          ],
        },
      },
      [
        [0, 1],
        [null, null],
      ],
      this.#holder,
    );
    this.area = this.#plot.over;
    this.area.append(this.#place);
    // uPlot holds back the click that ends a drag.
    this.area.onclick = ({ offsetX, offsetY }) => {
      const second = this.secondAt(offsetX);
      on.choose(second, this.#markerAt(second, offsetY));
    };
    new ResizeObserver(() => {
      if (this.#holder.clientHeight === 0) return;
      this.#layOut();
      on.resized();
    }).observe(this.#holder);
  }

  /** @param {Picture} picture */
  show(picture) {
    const last = this.#picture;
    this.#picture = picture;
    const drawn = JSON.stringify([
      picture.from,
      picture.to,
      picture.end,
      picture.clock,
      picture.markers.map((one) => [one.from, one.to, one.tone, verdictOf(one)]),
    ]);
    if (drawn === this.#drawn && picture.trends === last.trends) return;
    this.#drawn = drawn;
    const sided = picture.trends?.sided ?? this.#sided;
    if (sided !== this.#sided) {
      this.#sided = sided;
      this.#layOut();
    }
    this.#plot.setData([
      [picture.from, picture.to],
      [null, null],
    ]);
  }

  /** Marks where the traces are. @param {{from: number, seconds: number} | undefined} page */
  mark(page) {
    const { from, to } = this.#picture;
    this.#place.hidden = !page || page.from > to || page.from + page.seconds < from;
    if (!page) return;
    this.#place.style.left = `${(100 * (page.from + page.seconds / 2 - from)) / (to - from)}%`;
    this.#place.style.width = `${(100 * page.seconds) / (to - from)}%`;
  }

  /** @param {number} pixels from the left of the plot */
  secondAt(pixels) {
    return this.#plot.posToVal(pixels, "x");
  }

  get #height() {
    return Math.max(1, this.#holder.clientHeight - AXIS_HEIGHT);
  }

  #layOut() {
    this.#rows = layOutRows(this.#height, this.#sided);
    this.#plot.setSize({ width: this.#holder.clientWidth, height: this.#holder.clientHeight });
  }

  /** @param {uPlot} plot */
  #paint(plot) {
    const { from, to, end, trends, markers, preictal = [] } = this.#picture;
    const g = plot.ctx;
    const x = (/** @type {number} */ second) => plot.valToPos(second, "x");
    g.save();
    g.setTransform(uPlot.pxRatio, 0, 0, uPlot.pxRatio, plot.bbox.left, plot.bbox.top);
    Object.assign(g, { font: FONT.replace("12", "11"), textBaseline: "middle", lineWidth: 1 });
    paintMarkers({ g, x, top: 0, height: MARKERS_HEIGHT }, markers, from, to, end);
    for (const { row, top, height } of this.#rows) {
      const box = { g, x, top, height };
      paintRow(row, box, trends, from, to);
      if (row !== PROBABILITY || !trends) continue;
      nameGaps(
        box,
        gapsOf(trends, trends.probability).map(([a, b]) => [Math.max(from, a), Math.min(to, b)]),
      );
      g.fillStyle = colour("medium");
      for (const [second, value] of preictal)
        if (second >= from && second <= to)
          g.fillRect(x(second), top + (height - 2) * (1 - value), 2, 2);
    }
    g.restore();
    this.#read(plot);
  }

  /** Any row leads to a seizure that is too narrow to aim within. @param {number} second @param {number} y */
  #markerAt(second, y) {
    const { markers, end } = this.#picture;
    const pixel = this.secondAt(1) - this.secondAt(0);
    if (y < MARKERS_HEIGHT) return markerAt(markers, second, 12 * pixel, end);
    const narrow = markers.filter(
      ({ kind, from, to = end }) => kind === "seizure" && to - from < 10 * pixel,
    );
    return markerAt(narrow, second, 4 * pixel, end);
  }

  /** Gives the time and the values under the cursor. @param {uPlot} plot */
  #read(plot) {
    const { trends, clock } = this.#picture;
    const { left = -1, top = -1 } = plot.cursor;
    const second = plot.posToVal(left, "x");
    const marker = left >= 0 ? this.#markerAt(second, top) : undefined;
    write(
      find("#trend-cursor"),
      left < 0 ? "" : `${clock.dated(marker?.from ?? second)} ${marker?.label ?? ""}`,
    );
    const column =
      trends && left >= 0 ? Math.floor((second - trends.fromSeconds) / trends.stepSeconds) : -1;
    for (const { row, value } of this.#rows)
      if (row.read) write(value, trends ? row.read(trends, column) : "");
  }
}
