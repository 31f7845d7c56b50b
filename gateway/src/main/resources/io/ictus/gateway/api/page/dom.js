/** Building blocks. Text reaches the page only as text nodes, never as markup. */

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} selector @param {ParentNode} root @returns {T}
 */
export function find(selector, root = document) {
  const found = root.querySelector(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return /** @type {T} */ (found);
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Partial<HTMLElementTagNameMap[K]>} properties @param {...(Node | string)} children
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Leaves unchanged text alone, so that screen readers do not repeat it. @param {Element} element @param {string} text */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Makes these the children, and keeps the keyboard's place. @param {Element} parent @param {Element[]} children */
export function arrange(parent, children) {
  const focused = document.activeElement;
  children.forEach((child, i) => {
    if (parent.children[i] !== child) parent.insertBefore(child, parent.children[i] ?? null);
  });
  while (parent.children.length > children.length) parent.lastElementChild?.remove();
  if (focused instanceof HTMLElement && focused !== document.activeElement)
    focused.focus({ preventScroll: true });
}

/** Like arrange, but a child that looks the same as before stays. @param {Element} parent @param {Element[]} fresh */
export function refresh(parent, fresh) {
  const old = new Map([...parent.children].map((child) => [child.outerHTML, child]));
  arrange(
    parent,
    fresh.map((child) => {
      const same = old.get(child.outerHTML);
      old.delete(child.outerHTML);
      return same ?? child;
    }),
  );
}

let toastTimer = 0;

/** @param {string} text */
export function toast(text) {
  write(find("#toast"), text);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => write(find("#toast"), ""), 8000);
}

/** @param {unknown} error */
export function reason(error) {
  return error instanceof Error ? error.message : String(error);
}

/** A handler whose failure the user is told of. @param {() => Promise<unknown>} action */
export function told(action) {
  return () => action().catch((error) => toast(`That did not work: ${reason(error)}`));
}

/**
 * Shows a dialog until its action succeeds or it is cancelled.
 * @param {string} selector @param {Record<string, string>} values @param {(fields: FormData) => Promise<unknown>} action
 */
export function ask(selector, values, action) {
  /** @type {HTMLDialogElement} */
  const dialog = find(selector);
  if (dialog.open) return;
  /** @type {HTMLFormElement} */
  const form = find("form", dialog);
  /** @type {HTMLButtonElement} */
  const submit = find(".primary", form);
  form.onreset = null;
  form.reset();
  write(find("output", form), "");
  for (const [name, value] of Object.entries(values))
    Object.assign(find(`[name=${name}]`, form), { value });
  form.onreset = () => dialog.close();
  form.onsubmit = (event) => {
    event.preventDefault();
    submit.disabled = true;
    write(find("output", form), "Working…");
    action(new FormData(form))
      .then(
        () => dialog.close(),
        (error) => write(find("output", form), reason(error)),
      )
      .finally(() => (submit.disabled = false));
  };
  dialog.showModal();
}

/** @param {HTMLSelectElement} select @param {string[][]} options values and labels @param {string} value */
export function offer(select, options, value) {
  refresh(
    select,
    options.map(([value, label]) => make("option", { value }, label)),
  );
  if (select.value !== value) select.value = value;
}

/** A list whose choice this browser remembers. @param {string} selector @param {() => void} changed */
export function remembered(selector, changed) {
  /** @type {HTMLSelectElement} */
  const select = find(selector);
  const stored = localStorage.getItem(select.id);
  if ([...select.options].some(({ value }) => value === stored)) select.value = String(stored);
  select.addEventListener("change", () => {
    localStorage.setItem(select.id, select.value);
    changed();
  });
  // After a choice with the pointer, the arrow keys should turn pages and not change it again.
  let pointed = false;
  select.onpointerdown = () => (pointed = true);
  select.onkeydown = () => (pointed = false);
  select.onchange = () => pointed && select.blur();
  return select;
}

/** Moves a list's choice as the user would. @param {string} selector @param {number} steps */
export function step(selector, steps) {
  /** @type {HTMLSelectElement} */
  const select = find(selector);
  select.selectedIndex = clamp(select.selectedIndex + steps, 0, select.length - 1);
  select.dispatchEvent(new Event("change"));
}

/** The lower limit wins if the two cross. @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

/** @param {Blob} blob @param {string | undefined} name */
export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {Map<string, string>} */
const colours = new Map();

/** One of the colours that base.css names. @param {string} name */
export function colour(name) {
  if (!colours.get(name))
    colours.set(name, getComputedStyle(document.body).getPropertyValue(`--${name}`));
  return colours.get(name) ?? "";
}

export const FONT = "12px system-ui, sans-serif";

/** Clears a canvas and sizes it to its box, for drawing in CSS pixels. @param {HTMLCanvasElement} canvas */
export function pen(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [columns, rows] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== columns || canvas.height !== rows)
    Object.assign(canvas, { width: columns, height: rows });
  const g = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  g.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  g.clearRect(0, 0, width, height);
  g.font = FONT;
  g.textBaseline = "middle";
  return { g, width, height };
}
