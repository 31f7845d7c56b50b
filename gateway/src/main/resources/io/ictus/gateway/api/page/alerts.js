/**
 * The list of a timeline's alerts and notes, and what a reviewer does with them.
 * @import { Clock } from "./clock.js"
 * @import { Marker } from "./events.js"
 * @import { Alert, Part, Review } from "./types.js"
 */
import { send } from "./api.js";
import { ask, find, make, refresh, told } from "./dom.js";
import { MARKS, badge, detailOf, kindOf, link, wallClock } from "./words.js";

/**
 * @param {Marker[]} markers newest first
 * @param {Alert[]} others the bed's alerts that need attention and lie on another timeline
 * @param {Clock} clock @param {Record<string, string>} home the address of the timeline
 * @param {string | null} chosen the id of the one that is shown
 */
export function showAlerts(markers, others, clock, home, chosen) {
  const today = clock.date(Date.now() / 1000 - clock.zero);
  const oneDay =
    clock.kind !== "wall" && markers.every(({ from }) => clock.date(from) === clock.date(0));
  const items = markers.map((marker) => {
    const { id, from, alert, missed, part } = marker;
    const time = oneDay || clock.date(from) === today ? clock.time(from) : clock.dated(from);
    const title = titleOf(link({ ...home, alert: id }), marker.tone, marker.label, time);
    title.ariaCurrent = String(id === chosen);
    if (alert) return alertItem(alert, title, marker.tone, { marker, clock });
    if (!missed) return item(marker.tone, title, ["The recording's own annotation"], []);
    const remove = button("Remove", () =>
      send("DELETE", "/sessions/{session}/missed-seizures/{seizure}", {
        session: part.session,
        seizure: id,
      }),
    );
    return item(marker.tone, title, [signed(`Added${times(marker, clock)}`, missed)], [remove]);
  });
  const elsewhere = others.map((alert) => {
    const tone = alert.priority.toLowerCase();
    const href = link({ bed: alert.bed, session: alert.session, alert: alert.id });
    return alertItem(alert, titleOf(href, tone, kindOf(alert), wallClock(alert.raisedAt)), tone);
  });
  find("#no-alerts").hidden = items.length + elsewhere.length > 0;
  refresh(find("#alerts"), [...elsewhere, ...items]);
}

/**
 * Asks for a seizure's times on the reader's clock, and saves them in the session's seconds.
 * @param {Clock} clock @param {Part} part @param {number} onset @param {number} end on the axis
 * @param {(times: object) => Promise<unknown>} save
 */
export function askTimes(clock, part, onset, end, save) {
  ask("#seizure-dialog", { onset: clock.time(onset), end: clock.time(end) }, async (fields) => {
    const second = (/** @type {string} */ name, /** @type {number} */ near) => {
      const text = String(fields.get(name));
      return (text === clock.time(near) ? near : clock.parse(text, near)) - part.offsetSeconds;
    };
    return save({
      onsetSeconds: second("onset", onset),
      endSeconds: second("end", end),
      note: fields.get("note"),
    });
  });
}

/** @param {string} href @param {string} tone @param {string} label @param {string} time */
function titleOf(href, tone, label, time) {
  const mark = make("span", { className: "mark", ariaHidden: "true" }, MARKS[tone] ?? "✎");
  return make("a", { href }, mark, label, make("time", {}, time));
}

/** @param {Alert} alert @param {Node} title @param {string} tone @param {{marker: Marker, clock: Clock}} [on] its place, if it is on this timeline */
function alertItem(alert, title, tone, on) {
  const { review, acknowledgement } = alert;
  const judge = (/** @type {object} */ fields) =>
    send("PUT", "/alerts/{alert}/review", { alert: alert.id }, fields);
  const buttons = [];
  if (!acknowledgement)
    buttons.push(
      button(
        "Acknowledge",
        () => send("POST", "/alerts/{alert}/acknowledgement", { alert: alert.id }),
        { className: "acknowledge" },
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
  if (alert.kind === "ICTAL" && on?.marker.to !== undefined) {
    const { part, from, to } = on.marker;
    buttons.push(
      button("Times", async () =>
        askTimes(on.clock, part, from, to, (times) => judge({ verdict: true, ...times })),
      ),
    );
  }
  const corrected = on && review?.onsetSeconds !== undefined ? times(on.marker, on.clock) : "";
  const lines = [
    on ? "" : `From another session or patient ${badge(alert.origin)}`,
    detailOf(alert),
    acknowledgement && acknowledgement.at !== review?.at
      ? signed("Acknowledged", acknowledgement)
      : "",
    review ? signed(`Marked ${review.verdict}${corrected}`, review) : "",
  ];
  return item(tone, title, lines, buttons);
}

/** @param {Marker} marker @param {Clock} clock */
function times({ from, to = from }, clock) {
  return ` as ${clock.time(from)} to ${clock.time(to)}`;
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

/** @param {string} what @param {Review} review */
function signed(what, review) {
  return `${what} by ${review.by}, ${wallClock(review.at)}${review.note ? `: ${review.note}` : ""}`;
}
