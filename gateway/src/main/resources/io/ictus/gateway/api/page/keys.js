/** The keyboard's shortcuts. Each does what a visible control does. */
import { viewer } from "./bed.js";
import { find, step } from "./dom.js";

const press = (/** @type {string} */ selector) => () => find(selector).click();

/** @type {Record<string, () => void>} */
const EVERYWHERE = { m: press("#sound"), "?": showKeys };

/** @type {Record<string, () => void>} */
const IN_BED = {
  ArrowLeft: press("#earlier"),
  ArrowRight: press("#later"),
  "Shift+ArrowLeft": () => viewer.turn(-1),
  "Shift+ArrowRight": () => viewer.turn(1),
  ArrowUp: () => step("#gain", -1),
  ArrowDown: () => step("#gain", 1),
  n: press("#next-alert"),
  p: press("#previous-alert"),
  l: press("#follow"),
  "+": press("#zoom-in"),
  "=": press("#zoom-in"),
  "-": press("#zoom-out"),
  "[": press("#trends-earlier"),
  "]": press("#trends-later"),
  1: press("#room [value=trends]"),
  2: press("#room [value=both]"),
  3: press("#room [value=traces]"),
  Escape: () => (location.hash = ""),
};

function showKeys() {
  /** @type {HTMLDialogElement} */ (find("#keys-dialog")).showModal();
}

export function startKeys() {
  find("#keys").onclick = showKeys;
  addEventListener("keydown", (event) => {
    const inList = event.target instanceof HTMLSelectElement;
    if (document.querySelector("dialog[open]") || event.ctrlKey || event.metaKey || event.altKey)
      return;
    const key =
      event.key.length === 1
        ? event.key.toLowerCase()
        : `${event.shiftKey ? "Shift+" : ""}${event.key}`;
    const action = EVERYWHERE[key] ?? (find("#bed").hidden || inList ? undefined : IN_BED[key]);
    if (!action) return;
    event.preventDefault();
    action();
  });
}
