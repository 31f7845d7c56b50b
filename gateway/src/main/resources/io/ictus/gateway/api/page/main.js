/**
 * The ward page. It asks for the whole ward every second, so it has no state that could drift, and
 * an answer that does not come is itself the sign of a lost connection.
 * @import { Bed } from "./types.js"
 */
import { Refusal, get, request } from "./api.js";
import { startBedView, showBed } from "./bed.js";
import { showBoard, showElsewhere, unacknowledged } from "./board.js";
import { askToken, identify, startUpload } from "./dialogs.js";
import { find, write } from "./dom.js";
import { sound, startSound } from "./sound.js";
import { badge, count, stateOf } from "./words.js";

const PATIENCE_MILLIS = 3000;

/** @type {Bed[]} */
let beds = [];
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
      get("/beds", {}, PATIENCE_MILLIS),
      request("health", { signal: AbortSignal.timeout(PATIENCE_MILLIS) }).then((response) =>
        response.json(),
      ),
    ]);
    if (!everHeard || signedOut) await identify();
    beds = ward.beds;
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
  const place = new URLSearchParams(location.hash.slice(1));
  const chosen = beds.find((bed) => bed.bed === place.get("bed"));
  find("#ward").hidden = chosen !== undefined;
  if (!chosen) showBoard(beds, connected && everHeard);
  showBed(chosen, place, connected);
  showElsewhere(chosen && connected ? beds.filter((bed) => bed !== chosen) : []);

  const trouble = troubleOf(connected);
  document.body.classList.toggle("lost", !connected);
  find("#banner").hidden = !trouble;
  write(find("#banner"), trouble);
  write(find("#clock"), new Date().toLocaleTimeString([], { hourCycle: "h23" }));

  const alarmed = beds.filter((bed) => unacknowledged(bed).length > 0);
  write(
    find("#summary"),
    connected && everHeard
      ? `${count(beds.length, "bed")}${alarmed.length ? `, ${alarmed.length} unacknowledged` : ""}`
      : "",
  );
  write(
    find("#announcer"),
    alarmed
      .map((bed) => `${bed.bed}: ${stateOf(bed, true).label} ${badge(bed.session.origin)}`)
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
addEventListener("hashchange", show);
addEventListener("changed", poll);
addEventListener("keydown", (event) => {
  if (
    event.key === "m" &&
    !event.ctrlKey &&
    !event.metaKey &&
    !document.querySelector("dialog[open]")
  )
    find("#sound").click();
});
new Worker("page/ticker.js").onmessage = () => (polling ? show() : poll());
poll();
