/** All beds at a glance. @import { Bed, Stay, Subject } from "./types.js" */
import { arrange, clamp, find, make, refresh } from "./dom.js";
import { newTile, showTile } from "./tile.js";
import { showTileTrends } from "./tile-trends.js";
import { MARKS, badge, isUnmonitored, linkTo, stateOf } from "./words.js";

const MAX_CHIPS = 4;
const GAP = 8;
const MIN_WIDTH = 185;
const MIN_HEIGHT = 112;
/** So few beds get a row each, since trends read best when they are wide. */
const ROW_BEDS = 4;

/** @type {Map<string, HTMLElement>} */
let tiles = new Map();

/**
 * Keeps the gateway's order, with patients who are not monitored after the beds in alarm.
 * @param {Bed[]} beds @param {Stay[]} awaiting @returns {Subject[]}
 */
export function subjectsOf(beds, awaiting) {
  // A replay is not the patient's EEG, so the patient of its bed gets a tile of their own.
  const behindReplays = beds.flatMap((bed) => (bed.session.realTime ? [] : (bed.stay ?? [])));
  /** @type {Subject[]} */
  const all = [
    ...beds.map((bed) => ({
      name: bed.bed,
      bed,
      stay: bed.session.realTime ? bed.stay : undefined,
    })),
    ...[...awaiting, ...behindReplays].map((stay) => ({ name: stay.bed, stay })),
  ];
  const rest = all.filter((subject) => !isUnmonitored(subject));
  const calm = rest.findIndex((subject) => ["calm", "idle"].includes(stateOf(subject, true).tone));
  rest.splice(calm < 0 ? rest.length : calm, 0, ...all.filter(isUnmonitored));
  return rest;
}

/** @param {Subject[]} subjects @param {boolean} connected */
export function showBoard(subjects, connected) {
  find("#empty").hidden = subjects.length > 0 || !connected;
  const shown = subjects.map((subject) => {
    const key = JSON.stringify([subject.name, !subject.bed]);
    const tile = tiles.get(key) ?? newTile(subject);
    showTile(tile, subject, connected);
    return { key, tile, subject };
  });
  tiles = new Map(shown.map(({ key, tile }) => [key, tile]));
  arrange(find("#board"), [...tiles.values()]);
  layOut(subjects.length);
  if (connected) showTileTrends(shown);
  const free = subjects.filter(({ bed, stay }) => !stay && bed?.session.realTime);
  refresh(
    find("#free-beds"),
    free.map(({ name }) => make("option", { value: name })),
  );
}

/** Chooses the columns that give the largest tiles, and scrolls only if they would be too small. @param {number} count */
function layOut(count) {
  const { clientWidth, clientHeight } = find("#ward");
  const grids = Array.from(
    { length: clamp(Math.floor(clientWidth / (MIN_WIDTH + GAP)), 1, count) },
    (_, i) => {
      const [columns, rows] = [i + 1, Math.ceil(count / (i + 1))];
      const width = (clientWidth + GAP) / columns - GAP;
      const height = Math.floor((clientHeight + GAP) / Math.max(1, rows) - GAP);
      return { columns, width, height, size: Math.min(width / 1.8, height) };
    },
  );
  const inRows = count <= ROW_BEDS && clientWidth > 700 && grids[0].height >= 170;
  const {
    columns,
    width,
    height: room,
  } = inRows ? grids[0] : grids.reduce((a, b) => (b.size > a.size ? b : a));
  const height = clamp(room, MIN_HEIGHT, 560);
  const board = find("#board");
  board.dataset.size = inRows
    ? "row"
    : height >= 230 && width >= 330
      ? "large"
      : height >= 150 && width >= 260
        ? "medium"
        : "small";
  board.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
  board.style.gridAutoRows = `${height}px`;
  board.style.fontSize = `${clamp(inRows ? Math.min(height / 14, width / 62) : Math.min(width / 26, height / 15), 12, 19)}px`;
}

/** Keeps other beds' alarms in sight while one bed fills the screen. @param {Subject[]} subjects */
export function showElsewhere(subjects) {
  const urgent = subjects.filter((one) => ["high", "medium"].includes(stateOf(one, true).tone));
  const chips = urgent.slice(0, MAX_CHIPS).map((subject, i) => {
    const { label, tone } = stateOf(subject, true);
    const more = i === MAX_CHIPS - 1 && urgent.length > MAX_CHIPS;
    const chip = more
      ? make("a", { href: "#" }, `${MARKS[tone]} ${urgent.length - i} more`)
      : make(
          "a",
          { href: linkTo(subject) },
          `${MARKS[tone]} ${subject.name}: ${label} ${badge(subject.bed?.session.origin)}`,
        );
    chip.dataset.tone = tone;
    return chip;
  });
  refresh(find("#elsewhere"), chips);
}
