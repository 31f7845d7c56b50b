/** One bed. The address says which, and which session and alert. @import { Bed, Session } from "./types.js" */
import { askTimes, showAlerts } from "./alerts.js";
import { accepted, api, get, request, send } from "./api.js";
import { unacknowledged } from "./board.js";
import { ask, find, make, reason, refresh, toast, told, write } from "./dom.js";
import { Viewer } from "./viewer.js";
import { FEW, MARKS, badge, factsOf, link, stateOf, wallClock } from "./words.js";

const PAGE = 50;
const MAX_LISTED = 1000;
const LEAD_SECONDS = 3;

const viewer = new Viewer();
/** @type {HTMLSelectElement} */
const sessions = find("#sessions");
/** @type {HTMLSelectElement} */
const models = find("#models");
/** @type {Session | undefined} */
let shown;
let shownPlace = "";
let shownBed = "";
let listed = PAGE;
let loading = false;

export function startBedView() {
  find("#follow").onclick = () => {
    location.hash = link({ bed: shownBed });
    viewer.moveTo(null);
  };
  find("#older").onclick = () => (listed = Math.min(MAX_LISTED, listed + PAGE));
  sessions.onchange = () => (location.hash = link({ bed: shownBed, session: sessions.value }));
  models.onchange = told(() =>
    send("PUT", "/beds/{bed}/model", { bed: shownBed }, { model: models.value }),
  );
  onSession("#add-missed", (session) => {
    const { from, seconds } = viewer.span();
    askTimes(from, Math.min(session.seconds, from + seconds), (times) =>
      send("POST", "/sessions/{session}/missed-seizures", { session: session.id }, times),
    );
  });
  onSession("#export", (session) =>
    ask("#export-dialog", {}, (fields) => download(session, String(fields.get("subject")))),
  );
  onSession("#end", (session) =>
    ask("#end-dialog", {}, () => send("POST", "/sessions/{session}/end", { session: session.id })),
  );
  addEventListener("keydown", onKey);
}

/** Call each second. @param {Bed | undefined} bed @param {URLSearchParams} place @param {boolean} connected */
export function showBed(bed, place, connected) {
  find("#bed").hidden = !bed;
  if ((bed?.bed ?? "") !== shownBed) {
    shownBed = bed?.bed ?? "";
    shownPlace = "";
    shown = undefined;
    listed = PAGE;
    // Another patient's alerts and EEG must not stand under this name, even for a moment.
    find("#alerts").replaceChildren();
    find("#bed")
      .querySelectorAll("canvas")
      .forEach((canvas) => (canvas.width = 1));
    viewer.show(undefined);
    find("#bed-name").focus();
  }
  if (!bed) return;
  showHead(bed, connected);
  if (connected && !loading) {
    loading = true;
    load(bed, place)
      .catch((error) => toast(reason(error)))
      .finally(() => (loading = false));
  }
}

/** @param {Bed} bed @param {boolean} connected */
function showHead(bed, connected) {
  const { label, tone } = stateOf(bed, connected);
  const facts = factsOf(bed, connected);
  const origin = (shown ?? bed.session).origin;
  const off = bed.latest?.preictal === null;
  const head = find("#bed-head");
  head.dataset.tone = tone;
  head.classList.toggle("unreal", origin !== "LIVE");
  head.classList.toggle(
    "unacknowledged",
    unacknowledged(bed).some((alert) => alert.priority === "HIGH"),
  );
  write(find("#bed-name"), bed.bed);
  write(find("#bed-origin"), badge(origin));
  write(find("#bed-mark"), MARKS[tone]);
  write(find("#bed-state"), label);
  write(
    find("#bed-facts"),
    shown && shown.id !== bed.session.id
      ? `Showing another session, of ${wallClock(shown.openedAt)}`
      : `Signal: ${facts.signal} · Derivations: ${facts.derivations} · Burden, 1 h: ${facts.burden} · ${off ? "" : "Preictal: "}${facts.prediction}`,
  );
  find("#few").hidden = !facts.derivations.startsWith(FEW);
  const { failure, warnings = [] } = shown ?? bed.session;
  const notes = [...(failure ? [failure] : []), ...warnings];
  find("#upload-notes").hidden = notes.length === 0;
  write(find("#upload-notes"), `⚠ ${notes.join(" · ")}`);
  find("#preictal-key").hidden = off;
  write(find("#preictal-label"), off ? "Prediction off" : "Preictal probability");
}

/** @param {Bed} bed @param {URLSearchParams} place */
async function load(bed, place) {
  const id = place.get("session") ?? bed.session.id;
  const alertId = place.get("alert");
  const [session, history, all, model, chosen] = await Promise.all([
    get("/sessions/{session}", { session: id }),
    get("/alerts", { session: id, limit: listed }),
    get("/sessions", { bed: bed.bed }),
    get("/beds/{bed}/model", { bed: bed.bed }),
    alertId ? get("/alerts/{alert}", { alert: alertId }) : undefined,
  ]);
  if (bed.bed !== shownBed) return;
  if (session.bed !== bed.bed) throw new Error("that session is not this bed's");
  const moved = shownPlace !== String(place) || shown?.id !== session.id;
  shown = session;
  shownPlace = String(place);
  const seizing = history.alerts.find(
    (alert) => alert.kind === "ICTAL" && alert.phase !== "CLEARED",
  );
  viewer.show(session, chosen ?? seizing);
  if (moved) {
    const onset = chosen?.onsetSeconds ?? Number(place.get("at") ?? NaN);
    viewer.moveTo(Number.isNaN(onset) ? null : onset - LEAD_SECONDS);
  }
  const unlisted = bed.alerts.filter(
    (alert) => !history.alerts.some((other) => other.id === alert.id),
  );
  showAlerts(session, [...history.alerts, ...unlisted], alertId);
  showHead(bed, true);
  find("#older").hidden = history.next === null || listed === MAX_LISTED;
  find("#end").hidden =
    session.ended ||
    (session.realTime && id === bed.session.id && factsOf(bed, true).signal !== "None");
  offer(
    sessions,
    all.sessions.map((one) => [
      one.id,
      `${wallClock(one.openedAt)} ${badge(one.origin).toLowerCase()}`,
    ]),
    id,
  );
  offer(
    models,
    model.available.map((name) => [name, name]),
    model.model,
  );
}

/** @param {HTMLSelectElement} select @param {string[][]} options values and labels @param {string} value */
function offer(select, options, value) {
  refresh(
    select,
    options.map(([value, label]) => make("option", { value }, label)),
  );
  if (select.value !== value) select.value = value;
}

/** @param {string} selector @param {(session: Session) => void} action */
function onSession(selector, action) {
  find(selector).onclick = () => shown && action(shown);
}

/** @param {Session} session @param {string} subject */
async function download(session, subject) {
  const response = await accepted(
    await request(api("/sessions/{session}/export", { session: session.id, subject }), {}),
  );
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: response.headers.get("Content-Disposition")?.split('"')[1] }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowLeft: () => find("#earlier").click(),
    ArrowRight: () => find("#later").click(),
    ArrowUp: () => viewer.amplify(1),
    ArrowDown: () => viewer.amplify(-1),
    l: () => find("#follow").click(),
    Escape: () => (location.hash = ""),
  };
  const busy =
    event.target instanceof HTMLSelectElement ||
    document.querySelector("dialog[open]") ||
    event.ctrlKey ||
    event.metaKey ||
    event.altKey;
  if (shownBed && !busy && event.key in keys) {
    event.preventDefault();
    keys[event.key]();
  }
}
