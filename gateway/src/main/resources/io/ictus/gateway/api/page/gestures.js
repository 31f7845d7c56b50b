/** Panning and zooming by wheel and by touch. */

const SLACK_PIXELS = 8;

/**
 * @param {HTMLElement} area
 * @param {(pixels: number) => void} pan towards later times if positive
 * @param {(factor: number, pixels: number) => void} [zoom] widens the span about a point. Without it, the wheel pans an area that does not scroll.
 */
export function listenForGestures(area, pan, zoom) {
  /** Where each finger is. @type {Map<number, number>} */
  const fingers = new Map();
  let moving = false;
  area.style.touchAction = "pan-y";
  area.addEventListener(
    "wheel",
    (wheel) => {
      const scrolls = area.offsetHeight > (area.parentElement?.clientHeight ?? Infinity) + 1;
      if (!zoom && (wheel.ctrlKey || (scrolls && !wheel.shiftKey && !wheel.deltaX))) return;
      wheel.preventDefault();
      const [across, down] = [wheel.deltaX, wheel.deltaY].map((by) =>
        wheel.deltaMode ? 30 * by : by,
      );
      if (Math.abs(across) > Math.abs(down)) pan(across);
      else if (wheel.shiftKey || !zoom) pan(down);
      else zoom(2 ** (down / 300), wheel.offsetX);
    },
    { passive: false },
  );
  area.onpointerdown = (touch) => {
    if (touch.pointerType !== "mouse") fingers.set(touch.pointerId, touch.clientX);
    moving = fingers.size > 1;
  };
  area.onpointerup = area.onpointercancel = (touch) => fingers.delete(touch.pointerId);
  area.onpointermove = ({ pointerId, clientX }) => {
    const before = fingers.get(pointerId);
    if (before === undefined || (!moving && Math.abs(clientX - before) < SLACK_PIXELS)) return;
    moving = true;
    fingers.set(pointerId, clientX);
    const other = [...fingers].find(([id]) => id !== pointerId)?.[1];
    if (other === undefined) return pan(before - clientX);
    const apart = (/** @type {number} */ x) => Math.max(4 * SLACK_PIXELS, Math.abs(x - other));
    zoom?.(apart(before) / apart(clientX), other - area.getBoundingClientRect().left);
  };
}
