/**
 * One bed or one past stay: its trends, traces and alerts. The address names it, and may name a
 * session to show on its own, and an alert or a second to go to.
 * @import { Marker } from "./events.js"
 * @import { Stay, Subject } from "./types.js"
 */
import { showAlerts } from "./alerts.js";
import { get } from "./api.js";
import { showHead } from "./bed-head.js";
import { loadTools, showTools, startTools } from "./bed-tools.js";
import { find, reason, remembered, toast } from "./dom.js";
import { markersOf } from "./events.js";
import { oneAtATime } from "./queues.js";
import { Timeline, scopeOf } from "./timeline.js";
import { TrendView } from "./trend-view.js";
import { Viewer } from "./viewer.js";
import { link } from "./words.js";

const PAGE = 50;
const LEAD_SECONDS = 3;

const trends = new TrendView((second, marker) => {
  if (find("#bed").dataset.room === "trends") giveRoom("both");
  if (marker) goTo(marker);
  else viewer.moveTo(Math.round(second - viewer.seconds / 2));
});
export const viewer = new Viewer((page, byReader) => trends.mark(page, byReader));
const filter = remembered("#listed", list);

/** @type {{subject: Subject, timeline: Timeline, key: string, ready: boolean, place: URLSearchParams} | undefined} */
let open;
/** A discharged stay is not in the ward's answer, so it is fetched once. @type {{id: string, stay?: Stay}} */
let past = { id: "" };
/** @type {Marker[]} */
let markers = [];
/** The address that the traces have last gone to. */
let reached = "";
let listed = PAGE;
const load = oneAtATime(() => update().catch((error) => toast(reason(error))));

export function startBedView() {
  find("#follow").onclick = () => {
    location.replace(link(home()));
    viewer.moveTo(null);
    trends.follow();
  };
  find("#older").onclick = () => {
    listed += PAGE;
    list();
  };
  find("#previous-alert").onclick = () => stepAlert(-1);
  find("#next-alert").onclick = () => stepAlert(1);
  // A click on the alert that the address already names changes no address.
  find("#alerts").onclick = ({ target }) => {
    if (target instanceof Element && target.closest("a")?.hash === location.hash) reach();
  };
  for (const button of find("#room").querySelectorAll("button"))
    button.onclick = () => giveRoom(button.value);
  giveRoom(localStorage.getItem("room") ?? "both");
  /** @type {HTMLDetailsElement} */
  const frames = find("#frames");
  // On a low screen the list of alerts needs the room.
  frames.open = innerHeight >= 900;
  startTools(() => open && { ...open, page: viewer.page(), span: trends.span() });
  addEventListener("changed", () => open?.timeline.expire());
}

/**
 * Call each second. Returns what the address names, if there is such a thing.
 * @param {Subject[]} subjects @param {URLSearchParams} place @param {boolean} connected
 */
export function showBed(subjects, place, connected) {
  const subject = subjectAt(subjects, place, connected);
  const scope = subject && scopeOf(subject, place.get("session"));
  const key = JSON.stringify([subject?.name, scope]);
  find("#bed").hidden = !subject;
  if (open?.key !== key && (open || subject)) {
    open = subject && scope && { subject, timeline: new Timeline(scope), key, ready: false, place };
    [markers, reached, listed] = [[], "", PAGE];
    // Another patient's alerts and EEG must not stand under this name, even for a moment.
    find("#alerts").replaceChildren();
    viewer.show(undefined);
    trends.show(undefined);
    if (!document.querySelector("dialog[open]")) find("#bed-name").focus();
  }
  if (!open || !subject) return undefined;
  Object.assign(open, { subject, place });
  showHead(subject, open.timeline, connected);
  showTools(subject, open.timeline);
  if (connected) load();
  return subject;
}

/** @param {Subject[]} subjects @param {URLSearchParams} place @param {boolean} connected @returns {Subject | undefined} */
function subjectAt(subjects, place, connected) {
  const id = place.get("stay");
  const named = subjects.filter(({ name }) => name === place.get("bed"));
  if (!id) return named.find(({ bed }) => bed) ?? named[0];
  const present = subjects.find(({ stay }) => stay?.id === id);
  if (present) return present;
  if (past.id !== id && connected) {
    const asked = (past = /** @type {typeof past} */ ({ id }));
    get("lists", "/stays/{stay}", { stay: id }).then(
      (stay) => {
        if (stay.dischargedAt) asked.stay = stay;
        else asked.id = "";
        if (asked.stay) dispatchEvent(new Event("hashchange"));
      },
      (error) => toast(reason(error)),
    );
  }
  return past.id === id && past.stay ? { name: past.stay.bed, stay: past.stay } : undefined;
}

async function update() {
  const mine = open;
  if (!mine) return;
  const { subject, timeline } = mine;
  await timeline.loadParts(subject).catch((error) => {
    if (!timeline.parts.length) throw error;
  });
  if (mine !== open) return;
  const session = timeline.sessions.get(timeline.scope.id);
  const beds = [subject.name, ...(subject.stay?.beds.map(({ bed }) => bed) ?? [])];
  if (session && !beds.includes(session.bed)) throw new Error("that session is not this bed's");
  // The trends start to load while the alerts do. The traces wait if they are to go to an alert.
  draw(mine.ready || !mine.place.has("alert"));
  await timeline.loadAlerts(subject);
  await timeline.loadNotes();
  if (mine !== open) return;
  markers = markersOf(timeline);
  mine.ready = true;
  draw(true);
  list();
  if (reached !== String(mine.place)) reach();
  await loadTools(subject, timeline);
}

/** @param {boolean} traces */
function draw(traces) {
  if (!open) return;
  const { timeline, subject } = open;
  trends.show(timeline, markers, typeof subject.bed?.latest?.preictal === "number");
  if (traces) viewer.show(timeline, markers, chosen());
}

function chosen() {
  return markers.find(({ id }) => id === open?.place.get("alert"));
}

/** Takes the traces to what the address names. */
function reach() {
  if (!open) return;
  const first = reached === "";
  reached = String(open.place);
  const marker = chosen();
  const at = Number(open.place.get("at") ?? NaN);
  if (marker) viewer.moveTo(Math.floor(marker.from) - LEAD_SECONDS, marker.part);
  else if (!Number.isNaN(at)) viewer.moveTo(at - LEAD_SECONDS);
  else if (!first) viewer.moveTo(null);
  if (marker && find("#bed").dataset.room === "trends") giveRoom("both");
  const item = document.querySelector("#alerts li:has([aria-current=true])");
  if (item instanceof HTMLElement) find(".list").scrollTop = item.offsetTop - 60;
}

/** @param {Marker} marker */
function goTo(marker) {
  if (!open) return;
  const place = { ...home(), alert: marker.id };
  location.replace(link(place));
  open.place = new URLSearchParams(place);
  draw(true);
  list();
  reach();
}

function filtered() {
  return markers.filter(({ kind }) => ["all", kind].includes(filter.value));
}

/** Goes to the next or the previous of the listed alerts. @param {1 | -1} direction */
function stepAlert(direction) {
  const page = viewer.page();
  if (!page) return;
  const steps = filtered().filter(({ kind }) => kind !== "annotation" || filter.value === kind);
  if (direction < 0) steps.reverse();
  const here = steps.findIndex(
    ({ id, from }) =>
      id === chosen()?.id && Math.abs(from - page.from - LEAD_SECONDS) <= page.seconds,
  );
  const now = page.from + (viewer.following ? page.seconds + 2 : LEAD_SECONDS);
  const next = here >= 0 ? steps[here + 1] : steps.find(({ from }) => direction * (from - now) > 0);
  if (next) goTo(next);
  else toast(`There is no ${direction < 0 ? "earlier" : "later"} one.`);
}

function list() {
  if (!open) return;
  const { subject, timeline, place } = open;
  const all = filtered().reverse();
  listed = Math.max(listed, all.findIndex(({ id }) => id === place.get("alert")) + 1);
  // What needs attention is listed whatever the filter says.
  const pressing = subject.bed?.alerts ?? [];
  const first = new Set(all.slice(0, listed));
  const shown = markers.filter((one) => first.has(one) || pressing.some(({ id }) => id === one.id));
  const others = pressing.filter(({ id }) => !markers.some((one) => one.id === id));
  showAlerts(shown.reverse(), others, timeline.clock, home(), place.get("alert"));
  find("#older").hidden = all.length <= listed;
  find("#truncated").hidden = !timeline.truncated;
}

/** The address of what is open, without a place in it. @returns {Record<string, string>} */
function home() {
  return Object.fromEntries(
    [...(open?.place ?? [])].filter(([name]) => ["bed", "stay", "session"].includes(name)),
  );
}

/** @param {string} room trends, traces or both */
function giveRoom(room) {
  localStorage.setItem("room", room);
  find("#bed").dataset.room = room;
  for (const button of find("#room").querySelectorAll("button"))
    button.ariaPressed = String(button.value === room);
}
