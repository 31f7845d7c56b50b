/** A bed's alerts, and what a reviewer does with them. @import { Alert, Missed, Review, Session } from "./types.js" */
import { send } from "./api.js";
import { ask, find, make, refresh, told } from "./dom.js";
import { MARKS, badge, clock, detailOf, kindOf, link, parseClock, wallClock } from "./words.js";

/** @param {Session} session @param {Alert[]} alerts @param {string | null} chosen the id of the one that is shown */
export function showAlerts(session, alerts, chosen) {
  const items = [
    ...alerts.map((alert) => ({
      onset: alert.session === session.id ? alert.onsetSeconds : -1,
      item: alertItem(session, alert, chosen),
    })),
    ...(session.missedSeizures ?? []).map((missed) => ({
      onset: missed.onsetSeconds ?? 0,
      item: missedItem(session, missed),
    })),
  ];
  find("#no-alerts").hidden = items.length > 0;
  refresh(
    find("#alerts"),
    items.sort((a, b) => b.onset - a.onset).map(({ item }) => item),
  );
}

/** @param {number} onset @param {number} end @param {(times: object) => Promise<unknown>} save */
export function askTimes(onset, end, save) {
  ask("#seizure-dialog", { onset: clock(onset), end: clock(end) }, async (fields) =>
    save({
      onsetSeconds: parseClock(String(fields.get("onset"))),
      endSeconds: parseClock(String(fields.get("end"))),
      note: fields.get("note"),
    }),
  );
}

/** @param {Session} session @param {Alert} alert @param {string | null} chosen */
function alertItem(session, alert, chosen) {
  const { review, acknowledgement } = alert;
  const tone = alert.priority.toLowerCase();
  const judge = (/** @type {object} */ fields) =>
    send("PUT", "/alerts/{alert}/review", { alert: alert.id }, fields);
  const end = review?.endSeconds ?? alert.endSeconds;
  const buttons = [];
  if (!acknowledgement)
    buttons.push(
      button(
        "Acknowledge",
        () => send("POST", "/alerts/{alert}/acknowledgement", { alert: alert.id }),
        {
          className: "acknowledge",
        },
      ),
    );
  if (["ICTAL", "PREICTAL", "STATUS_EPILEPTICUS"].includes(alert.kind)) {
    for (const verdict of [true, false]) {
      const given = review?.verdict === verdict;
      buttons.push(
        button(verdict ? "True" : "False", async () => given || judge({ verdict }), {
          ariaPressed: String(given),
        }),
      );
    }
  }
  if (alert.kind === "ICTAL" && end !== undefined) {
    buttons.push(
      button("Times", async () =>
        askTimes(review?.onsetSeconds ?? alert.onsetSeconds, end, (times) =>
          judge({ verdict: true, ...times }),
        ),
      ),
    );
  }
  const lines = [
    alert.session === session.id ? "" : `From another session ${badge(alert.origin)}`,
    detailOf(alert),
    acknowledgement ? signed("Acknowledged", acknowledgement) : "",
    review ? signed(`Marked ${review.verdict}${times(review)}`, review) : "",
  ];
  const href = link({ bed: session.bed, session: alert.session, alert: alert.id });
  const title = make(
    "a",
    { href, ariaCurrent: String(alert.id === chosen) },
    make("span", { className: "mark", ariaHidden: "true" }, MARKS[tone]),
    kindOf(alert),
    make("time", {}, clock(alert.onsetSeconds)),
  );
  return item(tone, title, lines, buttons);
}

/** @param {Session} session @param {Missed} missed */
function missedItem(session, missed) {
  const onset = missed.onsetSeconds ?? 0;
  const title = make(
    "a",
    { href: link({ bed: session.bed, session: session.id, at: String(onset), missed: missed.id }) },
    "Missed seizure",
    make("time", {}, clock(onset)),
  );
  const remove = button("Remove", () =>
    send("DELETE", "/sessions/{session}/missed-seizures/{seizure}", {
      session: session.id,
      seizure: missed.id,
    }),
  );
  return item("idle", title, [signed(`Added${times(missed)}`, missed)], [remove]);
}

/** @param {string} tone @param {Node} title @param {string[]} lines @param {Node[]} buttons */
function item(tone, title, lines, buttons) {
  const li = make(
    "li",
    {},
    title,
    ...lines.filter(Boolean).map((line) => make("p", { className: "quiet" }, line)),
    make("div", { className: "tools clinician" }, ...buttons),
  );
  li.dataset.tone = tone;
  return li;
}

/** @param {string} label @param {() => Promise<unknown>} action @param {Partial<HTMLButtonElement>} properties */
function button(label, action, properties = {}) {
  return make("button", { ...properties, onclick: told(action) }, label);
}

/** @param {Review} review */
function times({ onsetSeconds, endSeconds }) {
  return onsetSeconds === undefined || endSeconds === undefined
    ? ""
    : ` as ${clock(onsetSeconds)} to ${clock(endSeconds)}`;
}

/** @param {string} what @param {Review} review */
function signed(what, review) {
  return `${what} by ${review.by}, ${wallClock(review.at)}${review.note ? `: ${review.note}` : ""}`;
}
