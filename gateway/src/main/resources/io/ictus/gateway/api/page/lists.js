/** The lists of stays, and of who did what. @import { Values } from "./api.js" */
import { get } from "./api.js";
import { find, make, reason, write } from "./dom.js";
import { oneAtATime } from "./queues.js";
import { link, wallClock } from "./words.js";

const LIMIT = 500;

/** @type {Record<string, string>} */
const ACTIONS = {
  ADMITTED: "Admitted",
  MOVED: "Moved",
  DISCHARGED: "Discharged",
  REMOVED: "Removed the bed",
  EXPORTED: "Exported EEG",
  REPORTED: "Made a report",
  ACKNOWLEDGED: "Acknowledged an alert",
  TRUE_ALERT: "Marked an alert true",
  FALSE_ALERT: "Marked an alert false",
  MISSED_SEIZURE: "Added a missed seizure",
  WITHDRAWN: "Removed a missed seizure",
};

/** @type {HTMLInputElement} */
const search = find("#patient-search");

export function startLists() {
  const findStays = oneAtATime(() => fill("#stays-dialog", stays));
  search.oninput = findStays;
  find("#patients").onclick = () => {
    search.value = "";
    open("#stays-dialog");
    findStays();
  };
  find("#activity").onclick = () => showActivity({});
  for (const dialog of document.querySelectorAll("dialog"))
    dialog.onclick = ({ target }) => {
      if (target instanceof Element && target.closest("a, .close")) dialog.close();
    };
}

/** @param {Values} filter */
export function showActivity(filter) {
  open("#activity-dialog");
  return fill("#activity-dialog", async () => {
    const { entries } = await get("lists", "/audit", { ...filter, limit: LIMIT });
    return entries.map((entry) => [
      wallClock(entry.at),
      entry.by,
      ACTIONS[entry.action] ?? entry.action,
      entry.bed,
      entry.patient ?? "",
    ]);
  });
}

/** Part of a code finds recent stays, and the whole code finds older ones too. */
async function stays() {
  const patient = search.value.trim();
  const recent = (await get("lists", "/stays", { limit: LIMIT })).stays;
  const exact =
    patient && recent.length === LIMIT ? (await get("lists", "/stays", { patient })).stays : [];
  const found = [...recent, ...exact].filter((stay) =>
    stay.patient.toLowerCase().includes(patient.toLowerCase()),
  );
  return [...new Map(found.map((stay) => [stay.id, stay])).values()].map((stay) => [
    make("a", { href: link({ stay: stay.id }) }, stay.patient),
    stay.beds.map(({ bed }) => bed).join(" → "),
    wallClock(stay.admittedAt),
    stay.dischargedAt ? wallClock(stay.dischargedAt) : "Still here",
  ]);
}

/** @param {string} selector */
function open(selector) {
  find(`${selector} tbody`).replaceChildren();
  write(find(`${selector} output`), "Working…");
  /** @type {HTMLDialogElement} */ (find(selector)).showModal();
}

/** @param {string} selector @param {() => Promise<(Node | string)[][]>} fetchRows */
async function fill(selector, fetchRows) {
  try {
    const rows = await fetchRows();
    find(`${selector} tbody`).replaceChildren(
      ...rows.map((cells) => make("tr", {}, ...cells.map((cell) => make("td", {}, cell)))),
    );
    const note = rows.length >= LIMIT ? `These are the newest ${LIMIT}.` : "";
    write(find(`${selector} output`), rows.length ? note : "None was found.");
  } catch (error) {
    write(find(`${selector} output`), reason(error));
  }
}
