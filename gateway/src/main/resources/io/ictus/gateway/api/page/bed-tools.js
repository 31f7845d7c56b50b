/**
 * What can be done with the bed, the stay and the session that are shown.
 * @import { Timeline } from "./timeline.js"
 * @import { Part, Subject } from "./types.js"
 * @typedef {{from: number, seconds: number}} Span
 * @typedef {{subject: Subject, timeline: Timeline, page?: Span & {part: Part}, span: Span}} Shown
 */
import { askTimes } from "./alerts.js";
import { api, get, getFile, send, signature } from "./api.js";
import { ask, find, offer, save, told } from "./dom.js";
import { showActivity } from "./lists.js";
import { askReport } from "./reports.js";
import { admit, discharge, move, remove } from "./stays.js";
import { endOf, scopeOf } from "./timeline.js";
import { badge, factsOf, linkTo, wallClock } from "./words.js";

const REFRESH_MILLIS = 10_000;

/** @type {HTMLSelectElement} */
const sessions = find("#sessions");
/** @type {HTMLSelectElement} */
const models = find("#models");
/** @type {{timeline?: Timeline, until: number}} */
let loaded = { until: 0 };

/** @param {() => Shown | undefined} shown */
export function startTools(shown) {
  /** @param {string} selector @param {(shown: Shown) => unknown} action */
  const on = (selector, action, event = "click") =>
    find(selector).addEventListener(
      event,
      told(async () => {
        const now = shown();
        if (now) await action(now);
      }),
    );
  on("#bed-admit", ({ subject }) => admit(subject.name));
  on("#move", ({ subject }) => subject.stay && move(subject.stay));
  on("#discharge", ({ subject }) => subject.stay && discharge(subject.stay));
  on("#bed-activity", ({ subject, timeline: { scope } }) =>
    showActivity(scope.kind === "stay" ? { stay: scope.id } : { bed: subject.name }),
  );
  on("#remove", ({ subject }) => remove(subject.name));
  on("#report", askReport);
  on("#add-missed", ({ timeline, page }) => {
    if (!page) return;
    const { part, from, seconds } = page;
    askTimes(
      timeline.clock,
      part,
      Math.ceil(from),
      Math.min(endOf(part), Math.ceil(from) + seconds),
      (times) =>
        send("POST", "/sessions/{session}/missed-seizures", { session: part.session }, times),
    );
  });
  on("#export", ({ timeline, page }) => {
    if (!page) return;
    const { session, fromSeconds: from, toSeconds: to } = page.part;
    ask("#export-dialog", {}, async (fields) => {
      // A session can outlast a stay, and the rest of it is another patient's.
      const values = {
        session,
        subject: String(fields.get("subject")),
        ...(timeline.scope.kind === "session" ? {} : { from, to }),
      };
      const { blob, name } = await getFile(
        api("/sessions/{session}/export", { ...values, ...signature() }),
      );
      save(blob, name);
    });
  });
  on(
    "#end",
    ({ timeline: { current } }) =>
      current &&
      ask("#end-dialog", {}, () =>
        send("POST", "/sessions/{session}/end", { session: current.session }),
      ),
  );
  on(
    "#models",
    ({ subject }) =>
      send("PUT", "/beds/{bed}/model", { bed: subject.name }, { model: models.value }),
    "change",
  );
  on(
    "#sessions",
    ({ subject }) => {
      location.hash = `${linkTo(subject)}${sessions.value && `&session=${encodeURIComponent(sessions.value)}`}`;
    },
    "change",
  );
  addEventListener("changed", () => (loaded.until = 0));
}

/** Offers only what applies. @param {Subject} subject @param {Timeline} timeline */
export function showTools({ bed, stay }, timeline) {
  const id = timeline.current?.session;
  const session = id === bed?.session.id ? bed?.session : timeline.sessions.get(id ?? "");
  const scored =
    bed && session === bed.session && session.realTime && factsOf(bed, true).signal !== "None";
  const empty = timeline.parts.every((part) => part.toSeconds === part.fromSeconds);
  find("#end").hidden = !session || session.ended || !!scored;
  find("#bed-admit").hidden = !!stay || !bed?.session.realTime;
  find("#move").hidden = find("#discharge").hidden = !stay || !!stay.dischargedAt;
  find("#report").hidden = find("#export").hidden = find("#add-missed").hidden = empty;
  find("#remove").hidden = !!stay || !["ENDED", "NO_SIGNAL"].includes(bed?.state ?? "");
  find("#model-choice").hidden = !bed;
}

/** Fills the lists of sessions and models. @param {Subject} subject @param {Timeline} timeline */
export async function loadTools(subject, timeline) {
  if (loaded.timeline === timeline && Date.now() < loaded.until) return;
  loaded = { timeline, until: Date.now() + REFRESH_MILLIS };
  const { name, bed, stay } = subject;
  const whole = scopeOf(subject);
  const all = bed
    ? (await get("lists", "/sessions", { bed: stay?.beds.map((one) => one.bed) ?? name })).sessions
    : [...timeline.sessions.values()];
  const wholeName =
    whole.kind === "session" ? "Latest session" : stay ? "Whole stay" : "Present EEG";
  offer(
    sessions,
    [
      ["", wholeName],
      ...all.map((one) => [
        one.id,
        `${wallClock(one.openedAt)} ${badge(one.origin).toLowerCase()}`,
      ]),
    ],
    timeline.scope.id === whole.id ? "" : timeline.scope.id,
  );
  if (!bed) return;
  const { available, model } = await get("lists", "/beds/{bed}/model", { bed: name });
  offer(
    models,
    available.map((one) => [one, one]),
    model,
  );
}
