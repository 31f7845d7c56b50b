/** Turns seconds on a time axis into what a reader calls them, and back. */

const DAY = 86400;
const DATE = new Intl.DateTimeFormat([], { month: "short", day: "numeric", timeZone: "UTC" });

export class Clock {
  /**
   * @param {"wall" | "file" | "elapsed"} kind this browser's time of day, the recorder's, or none
   * @param {number} zero the axis's second 0, in seconds since 1970 on that clock
   */
  constructor(kind, zero = 0) {
    this.kind = kind;
    this.zero = zero;
  }

  /** @param {string | null} start a recording's own date and time, which has no zone */
  static ofFile(start) {
    const zero = Date.parse(`${start}Z`) / 1000;
    return Number.isNaN(zero) ? new Clock("elapsed") : new Clock("file", zero);
  }

  get name() {
    return { wall: "Clock time", file: "Recording's clock", elapsed: "Elapsed time" }[this.kind];
  }

  /** What to add to a second, so that the sum is a whole number of days at midnight. @param {number} second */
  shift(second) {
    const date = new Date(1000 * (this.zero + second));
    return this.zero - (this.kind === "wall" ? 60 * date.getTimezoneOffset() : 0);
  }

  /** Hours, minutes and seconds. @param {number} second */
  time(second) {
    const whole = Math.floor(second + this.shift(second));
    if (this.kind !== "elapsed") return new Date(1000 * whole).toISOString().slice(-13, -5);
    const rest = new Date(1000 * Math.abs(whole)).toISOString().slice(-11, -5);
    return `${whole < 0 ? "−" : ""}${Math.floor(Math.abs(whole) / 3600)}${rest}`;
  }

  /** Empty for elapsed time. @param {number} second */
  date(second) {
    if (this.kind === "elapsed") return "";
    return DATE.format(1000 * (second + this.shift(second)));
  }

  /** @param {number} second */
  dated(second) {
    return `${this.date(second)} ${this.time(second)}`.trim();
  }

  /** The inverse of time. A time of day is taken on the day that puts it nearest to a second. @param {string} text @param {number} near */
  parse(text, near) {
    const form =
      this.kind === "elapsed"
        ? /^(\d+:){0,2}\d+(\.\d+)?$/
        : /^([01]?\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?$/;
    if (!form.test(text.trim()))
      throw new Error(`"${text}" is not a time such as ${this.time(near)}`);
    const given = text.split(":").reduce((sum, part) => 60 * sum + Number(part), 0);
    if (this.kind === "elapsed") return given;
    const shifted = given + DAY * Math.round((near + this.shift(near) - given) / DAY);
    // The second guess allows for a change to or from summer time between the two.
    return shifted - this.shift(shifted - this.shift(near));
  }
}
