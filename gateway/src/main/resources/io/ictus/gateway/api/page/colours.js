/**
 * Colour maps. Each runs from dark to light with no turn in brightness, so that it reads with any
 * colour blindness, and in grey.
 */
import { clamp } from "./dom.js";

export class ColourMap {
  /** @param {string[]} stops */
  constructor(...stops) {
    this.gradient = `linear-gradient(to right, ${stops.join(", ")})`;
    const parts = stops.map((stop) => [1, 3, 5].map((i) => parseInt(stop.slice(i, i + 2), 16)));
    this.table = Uint8ClampedArray.from({ length: 4 * 256 }, (_, i) => {
      const place = (Math.floor(i / 4) / 256) * (parts.length - 1);
      const [below, above] = parts.slice(Math.floor(place)).map((part) => part[i % 4] ?? 255);
      return below + (above - below) * (place % 1);
    });
  }

  /** @param {ImageData} image @param {number} x @param {number} y @param {number} level from 0 to 1 */
  paint(image, x, y, level) {
    const from = 4 * Math.round(255 * clamp(level, 0, 1));
    const at = 4 * (y * image.width + x);
    for (let i = 0; i < 4; i++) image.data[at + i] = this.table[from + i];
  }
}

export const POWER = new ColourMap(
  "#05061a",
  "#231a63",
  "#64207f",
  "#ac3370",
  "#e8603f",
  "#fbab3c",
  "#fdf6b8",
);
export const RHYTHM = new ColourMap("#0b1022", "#263e78", "#28868e", "#82cd8c", "#faf5be");
