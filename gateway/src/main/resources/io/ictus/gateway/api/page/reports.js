/** Asks what a report is to cover, and opens it in a tab of its own. @import { Shown } from "./bed-tools.js" */
import { ask, find, offer } from "./dom.js";
import { offerToken } from "./token.js";
import { link } from "./words.js";

/** @param {Shown} shown */
export function askReport({ timeline, page, span }) {
  const { scope, clock, from: start, to: end } = timeline;
  /** @param {string} label @param {number} from @param {number} to */
  const between = (label, from, to) => {
    const [first, last] = [Math.max(start, Math.floor(from)), Math.min(end, Math.ceil(to))];
    return [
      link({ ...scope, from: String(first), to: String(last) }),
      `${label}: ${clock.dated(first).slice(0, -3)} to ${clock.dated(last).slice(0, -3)}`,
    ];
  };
  const whole = {
    stay: "The whole stay",
    bed: "All of the present EEG",
    session: "The whole session",
  };
  const choices = [[link(scope), whole[scope.kind]]];
  for (const hours of [8, 12, 24])
    if (end - start > 3600 * hours)
      choices.push(between(`The last ${hours} h`, end - 3600 * hours, end));
  if (span.seconds < end - start)
    choices.push(between("As the trends show", span.from, span.from + span.seconds));
  if (page && timeline.parts.length > 1) {
    const { offsetSeconds, fromSeconds, toSeconds } = page.part;
    choices.push(between("This session", offsetSeconds + fromSeconds, offsetSeconds + toSeconds));
  }
  /** @type {HTMLSelectElement} */
  const covers = find("[name=covers]");
  const shift = find("#shift");
  offer(
    covers,
    clock.kind === "wall" ? [...choices, ["", "A shift, from and to"]] : choices,
    choices[0][0],
  );
  covers.onchange = () => (shift.hidden = covers.value !== "");
  shift.hidden = true;
  const local = (/** @type {number} */ second) =>
    new Date(1000 * (second + clock.shift(second))).toISOString().slice(0, 16);
  ask(
    "#report-dialog",
    { since: local(Math.max(start, end - 12 * 3600)), until: local(end + 59) },
    async (fields) => {
      const [since, until] = ["since", "until"].map(
        (name) => Date.parse(String(fields.get(name))) / 1000 - clock.zero,
      );
      if (!covers.value && !(Math.max(start, since) < Math.min(end, until)))
        throw new Error("there is no EEG between those times");
      // A tab with an opener would share this one's thread, and printing it would hold up the alarms.
      const address = `${covers.value || between("", since, until)[0]}&channel=${offerToken()}`;
      open(`page/report.html${address}`, "_blank", "noopener");
    },
  );
}
