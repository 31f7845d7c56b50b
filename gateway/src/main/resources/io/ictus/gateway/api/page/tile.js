/** One bed's tile. @import { Subject } from "./types.js" */
import { send } from "./api.js";
import { find, told, write } from "./dom.js";
import {
  MARKS,
  badge,
  detailOf,
  factsOf,
  isUnmonitored,
  linkTo,
  stateOf,
  stayInWords,
  unacknowledged,
} from "./words.js";

/** @param {Subject} subject */
export function newTile({ name }) {
  /** @type {HTMLTemplateElement} */
  const template = find("#tile");
  const tile = find(".tile", document.importNode(template.content, true));
  Object.assign(find("a", tile), { textContent: name, title: name });
  find(".acknowledge", tile).ariaLabel = `Acknowledge ${name}`;
  return tile;
}

/** @param {HTMLElement} tile @param {Subject} subject @param {boolean} connected */
export function showTile(tile, subject, connected) {
  const { bed, stay } = subject;
  const { label, tone } = stateOf(subject, connected);
  const waiting = connected ? unacknowledged(bed) : [];
  const worst = bed?.alerts.find((alert) => alert.priority === tone.toUpperCase());
  const now = worst?.session === bed?.session.id ? bed?.session.seconds : undefined;

  tile.dataset.tone = tone;
  tile.classList.toggle(
    "unacknowledged",
    waiting.some((alert) => alert.priority === "HIGH"),
  );
  tile.classList.toggle("unreal", badge(bed?.session.origin) !== "");
  tile.classList.toggle("unmonitored", isUnmonitored(subject));
  tile.classList.toggle("awaiting", !bed);
  const texts = {
    patient: stay?.patient ?? "",
    origin: badge(bed?.session.origin),
    mark: MARKS[tone],
    label,
    detail: isUnmonitored(subject) ? stayInWords(subject) : worst ? detailOf(worst, now) : "",
    ...(bed && factsOf(bed, connected)),
  };
  for (const [name, text] of Object.entries(texts)) write(find(`.${name}`, tile), text);
  find("div:has(> .derivations)", tile).classList.toggle("warns", !!bed?.latest?.fewDerivations);
  find("a", tile).setAttribute("href", linkTo(subject));
  find("path", tile).setAttribute("d", outline(bed?.trend ?? []));
  const button = find(".acknowledge", tile);
  button.hidden = waiting.length === 0;
  button.onclick = told(() =>
    Promise.all(
      waiting.map((alert) => send("POST", "/alerts/{alert}/acknowledgement", { alert: alert.id })),
    ),
  );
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
