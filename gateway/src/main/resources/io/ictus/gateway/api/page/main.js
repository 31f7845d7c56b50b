/**
 * The ward page. It asks for the whole ward every second, so it has no state that could drift, and
 * an answer that does not come is itself the sign of a lost connection.
 * @import { Bed, Stay } from "./types.js"
 */
import { Refusal, getAtOnce, request } from "./api.js";
import { startBedView, showBed } from "./bed.js";
import { showBoard, showElsewhere, subjectsOf } from "./board.js";
import { askToken, identify, startUpload } from "./dialogs.js";
import { find, write } from "./dom.js";
import { startKeys } from "./keys.js";
import { startLists } from "./lists.js";
import { sound, startSound } from "./sound.js";
import { startStays } from "./stays.js";
import { badge, count, isUnmonitored, stateOf, unacknowledged } from "./words.js";

const PATIENCE_MILLIS = 3000;

/** @type {Bed[]} */
let beds = [];
/** @type {Stay[]} */
let awaiting = [];
/** @type {string[]} */
let problems = [];
let heardAt = Date.now();
let everHeard = false;
let signedOut = false;
let polling = false;

async function poll() {
  if (polling) return;
  polling = true;
  try {
    const [ward, health] = await Promise.all([
      getAtOnce("/beds", {}, PATIENCE_MILLIS),
      request("health", { signal: AbortSignal.timeout(PATIENCE_MILLIS) }).then((response) =>
        response.json(),
      ),
    ]);
    if (!everHeard || signedOut) await identify();
    beds = ward.beds;
    awaiting = ward.awaiting ?? [];
    problems = health.problems ?? [];
    heardAt = Date.now();
    everHeard = true;
    signedOut = false;
  } catch (error) {
    signedOut = error instanceof Refusal && [401, 403].includes(error.status);
    if (signedOut) askToken();
  } finally {
    polling = false;
    show();
  }
}

function show() {
  const connected = !signedOut && Date.now() - heardAt <= PATIENCE_MILLIS;
  // The banner and the sound come first, so that no fault in a view can hold them up.
  warn(connected);
  const place = new URLSearchParams(location.hash.slice(1));
  const subjects = subjectsOf(beds, awaiting);
  const chosen = showBed(subjects, place, connected && everHeard);
  find("#ward").hidden = chosen !== undefined;
  if (!chosen) showBoard(subjects, connected && everHeard);
  showElsewhere(chosen && connected ? subjects.filter((other) => other !== chosen) : []);
}

/** @param {boolean} connected */
function warn(connected) {
  const trouble = troubleOf(connected);
  document.body.classList.toggle("lost", !connected);
  find("#banner").hidden = !trouble;
  write(find("#banner"), trouble);
  write(find("#clock"), new Date().toLocaleTimeString([], { hourCycle: "h23" }));

  const unmonitored = subjectsOf(beds, awaiting).filter(isUnmonitored).length;
  const alarmed = beds.filter((bed) => unacknowledged(bed).length > 0);
  write(
    find("#summary"),
    connected && everHeard
      ? [
          count(beds.length + awaiting.length, "bed"),
          alarmed.length && `${alarmed.length} unacknowledged`,
          unmonitored && `${unmonitored} not monitored`,
        ]
          .filter(Boolean)
          .join(", ")
      : "",
  );
  write(
    find("#announcer"),
    alarmed
      .map(
        (bed) =>
          `${bed.bed}: ${stateOf({ name: bed.bed, bed }, true).label} ${badge(bed.session.origin)}`,
      )
      .join(". "),
  );
  document.title = `${trouble ? "NOT WATCHING · " : alarmed.length ? `(${alarmed.length}) ` : ""}Ictus`;

  const audible = alarmed
    .flatMap(unacknowledged)
    .filter((alert) => alert.origin !== "REPLAY")
    .map((alert) => alert.priority);
  // A bed can be without signal and yet have no alert, as when its first window never comes.
  const unwatched = beds.some(
    (bed) => bed.state === "NO_SIGNAL" && !bed.alerts.some((alert) => alert.kind === "NO_SIGNAL"),
  );
  sound(
    audible.includes("HIGH")
      ? "HIGH"
      : audible.includes("MEDIUM") || unwatched || (trouble && everHeard)
        ? "MEDIUM"
        : "",
  );
}

/** @param {boolean} connected */
function troubleOf(connected) {
  if (signedOut) return "Not signed in. This page is not watching any bed.";
  if (!connected)
    return `No connection since ${new Date(heardAt).toLocaleTimeString([], { hourCycle: "h23" })}. This page is not watching any bed.`;
  return problems.length ? `${problems.join(" ")} Seizures may go unnoticed.` : "";
}

startSound();
startBedView();
startUpload();
startStays();
startLists();
startKeys();
addEventListener("hashchange", show);
addEventListener("changed", poll);
new Worker("page/ticker.js").onmessage = () => (polling ? show() : poll());
poll();
