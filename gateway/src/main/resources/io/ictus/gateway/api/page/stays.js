/** Admitting, moving and discharging patients, and removing beds. @import { Stay } from "./types.js" */
import { getAtOnce, send, signature } from "./api.js";
import { ask, find, write } from "./dom.js";
import { link } from "./words.js";

export function startStays() {
  find("#admit").onclick = () => admit("");
}

/** @param {string} bed empty to ask for it */
export function admit(bed) {
  ask("#admit-dialog", { to: bed }, (fields) =>
    send(
      "POST",
      "/beds/{bed}/stay",
      { bed: text(fields, "to") },
      { patient: text(fields, "patient") },
    ),
  );
}

/** @param {Stay} stay */
export function move(stay) {
  write(find("#move-dialog h2"), `Move ${isolated(stay.patient)} from ${stay.bed}`);
  ask("#move-dialog", {}, async (fields) => {
    await confirmPresent(stay);
    await send(
      "POST",
      "/beds/{bed}/stay/move",
      { bed: stay.bed },
      { bed: text(fields, "destination") },
    );
    location.hash = link({ stay: stay.id });
  });
}

/** @param {Stay} stay */
export function discharge(stay) {
  write(find("#discharge-dialog h2"), `Discharge ${isolated(stay.patient)} from ${stay.bed}?`);
  ask("#discharge-dialog", {}, async () => {
    await confirmPresent(stay);
    await send("DELETE", "/beds/{bed}/stay", { bed: stay.bed, ...signature() });
    location.hash = "";
  });
}

/** @param {string} bed one with no patient and no EEG */
export function remove(bed) {
  ask("#remove-dialog", {}, async () => {
    await send("DELETE", "/beds/{bed}", { bed, ...signature() });
    location.hash = "";
  });
}

/** The routes name a bed, whose patient may have changed while the dialog stood open. @param {Stay} stay */
async function confirmPresent({ id, bed, patient }) {
  const now = await getAtOnce("/stays/{stay}", { stay: id });
  if (now.dischargedAt || now.bed !== bed) throw new Error(`${patient} is no longer in ${bed}`);
}

/** Keeps a right-to-left code from reordering the words round it. @param {string} code */
function isolated(code) {
  return `\u2068${code}\u2069`;
}

/** @param {FormData} fields @param {string} name */
function text(fields, name) {
  const value = String(fields.get(name)).trim();
  if (!value) throw new Error("a bed or a code cannot be blank");
  return value;
}
