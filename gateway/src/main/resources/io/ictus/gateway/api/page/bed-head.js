/** The head of the bed view: whose EEG it is, and how it stands. @import { Timeline } from "./timeline.js" @import { Subject } from "./types.js" */
import { find, write } from "./dom.js";
import { scopeOf } from "./timeline.js";
import {
  FEW,
  MARKS,
  badge,
  factsOf,
  isUnmonitored,
  stateOf,
  stayInWords,
  unacknowledged,
  wallClock,
} from "./words.js";

/** @param {Subject} subject @param {Timeline} timeline @param {boolean} connected */
export function showHead(subject, timeline, connected) {
  const { bed, stay } = subject;
  const { label, tone } = stateOf(subject, connected);
  const { kind, id } = timeline.scope;
  const other =
    kind === "session" && id !== scopeOf(subject).id ? timeline.sessions.get(id) : undefined;
  const session = other ?? bed?.session;
  const origin = timeline.parts.find((part) => part.origin !== "LIVE")?.origin ?? session?.origin;
  const head = find("#bed-head");
  head.dataset.tone = tone;
  head.classList.toggle("unreal", badge(origin) !== "");
  head.classList.toggle(
    "unacknowledged",
    unacknowledged(bed).some((alert) => alert.priority === "HIGH"),
  );
  write(find("#bed-name"), subject.name);
  // A session on its own may be a replay, or an earlier patient's.
  write(find("#bed-patient"), kind === "stay" ? (stay?.patient ?? "") : "");
  write(find("#bed-origin"), badge(origin));
  write(find("#bed-mark"), MARKS[tone]);
  write(find("#bed-state"), label);

  const facts = bed && factsOf(bed, connected);
  const off = bed?.latest?.preictal === null;
  const current = !other && facts && !isUnmonitored(subject);
  write(
    find("#bed-facts"),
    current
      ? `Signal: ${facts.signal} · Derivations: ${facts.derivations} · Burden, 1 h: ${facts.burden} ·`
      : other
        ? `Showing the session of ${wallClock(other.openedAt)}, whoever was in the bed`
        : stayInWords(subject),
  );
  write(find("#preictal-label"), current ? `${off ? "" : "Preictal: "}${facts.prediction}` : "");
  find("#few").hidden = !facts?.derivations.startsWith(FEW);
  const notes = [session?.failure ?? [], session?.warnings ?? []].flat();
  find("#upload-notes").hidden = notes.length === 0;
  write(find("#upload-notes"), `⚠ ${notes.join(" · ")}`);
}
