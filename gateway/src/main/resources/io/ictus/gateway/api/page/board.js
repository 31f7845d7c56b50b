/** All beds at a glance. @import { Bed } from "./types.js" */
import { send } from "./api.js";
import { arrange, find, make, refresh, told, write } from "./dom.js";
import { MARKS, badge, detailOf, factsOf, link, stateOf } from "./words.js";

const ROOMY_BEDS = 9;
const MAX_CHIPS = 4;

/** @type {Map<string, HTMLElement>} */
const tiles = new Map();

/** @param {Bed} bed */
export function unacknowledged(bed) {
  return bed.alerts.filter((alert) => !alert.acknowledgement);
}

/** @param {Bed[]} beds @param {boolean} connected */
export function showBoard(beds, connected) {
  find("#empty").hidden = beds.length > 0 || !connected;
  find("#board").classList.toggle("many", beds.length > ROOMY_BEDS);
  arrange(
    find("#board"),
    beds.map((bed) => tileOf(bed, connected)),
  );
}

/** Keeps other beds' alarms in sight while one bed fills the screen. @param {Bed[]} beds */
export function showElsewhere(beds) {
  const urgent = beds.filter((bed) => ["high", "medium"].includes(stateOf(bed, true).tone));
  const chips = urgent.slice(0, MAX_CHIPS).map((bed, i) => {
    const { label, tone } = stateOf(bed, true);
    const more = i === MAX_CHIPS - 1 && urgent.length > MAX_CHIPS;
    const chip = more
      ? make("a", { href: "#" }, `${MARKS[tone]} ${urgent.length - i} more`)
      : make(
          "a",
          { href: link({ bed: bed.bed }) },
          `${MARKS[tone]} ${bed.bed}: ${label} ${badge(bed.session.origin)}`,
        );
    chip.dataset.tone = tone;
    return chip;
  });
  refresh(find("#elsewhere"), chips);
}

/** @param {Bed} bed @param {boolean} connected */
function tileOf(bed, connected) {
  const tile = tiles.get(bed.bed) ?? newTile(bed.bed);
  const { label, tone } = stateOf(bed, connected);
  const waiting = connected ? unacknowledged(bed) : [];
  const worst = bed.alerts.find((alert) => alert.priority === tone.toUpperCase());
  tile.dataset.tone = tone;
  tile.classList.toggle(
    "unacknowledged",
    waiting.some((alert) => alert.priority === "HIGH"),
  );
  tile.classList.toggle("unreal", bed.session.origin !== "LIVE");
  const texts = {
    origin: badge(bed.session.origin),
    mark: MARKS[tone],
    label,
    detail: worst
      ? detailOf(worst, worst.session === bed.session.id ? bed.session.seconds : undefined)
      : "",
    ...factsOf(bed, connected),
  };
  for (const [name, text] of Object.entries(texts)) write(find(`.${name}`, tile), text);
  find("path", tile).setAttribute("d", outline(bed.trend));
  const button = find(".acknowledge", tile);
  button.hidden = waiting.length === 0;
  button.onclick = told(() =>
    Promise.all(
      waiting.map((alert) => send("POST", "/alerts/{alert}/acknowledgement", { alert: alert.id })),
    ),
  );
  return tile;
}

/** @param {string} name */
function newTile(name) {
  /** @type {HTMLTemplateElement} */
  const template = find("#tile");
  const tile = find(".tile", document.importNode(template.content, true));
  Object.assign(find("a", tile), { href: link({ bed: name }), textContent: name, title: name });
  find(".acknowledge", tile).ariaLabel = `Acknowledge ${name}`;
  tiles.set(name, tile);
  return tile;
}

/** An area for each scored stretch, so that unwatched time is blank and not zero. @param {(number | null)[]} trend */
function outline(trend) {
  return trend
    .map((value, x) => {
      if (value === null) return "";
      const y = (39 - 38 * value).toFixed(1);
      const begins = (trend[x - 1] ?? null) === null;
      const ends = (trend[x + 1] ?? null) === null;
      return `${begins ? `M${x} 40V${y}` : ""}L${x + 0.5} ${y}${ends ? `H${x + 1}V40` : ""}`;
    })
    .join("");
}
