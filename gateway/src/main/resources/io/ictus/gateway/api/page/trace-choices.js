/** The reader's montage, filters, sensitivity and page length. @import { Trace, Traces } from "./types.js" */
import { find, remembered, write } from "./dom.js";
import { humOf } from "./hum.js";

export class TraceChoices {
  #gain;
  #timebase;
  #query;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#gain = remembered("#gain", changed);
    this.#timebase = remembered("#timebase", changed);
    this.#query = {
      montage: remembered("#montage", changed),
      lowHz: remembered("#low", changed),
      highHz: remembered("#high", changed),
      notchHz: remembered("#notch", changed),
    };
  }

  get microvoltsPerMm() {
    return Number(this.#gain.value);
  }

  get seconds() {
    return Number(this.#timebase.value);
  }

  /** The choices that the gateway applies. */
  get query() {
    return Object.fromEntries(
      Object.entries(this.#query).map(([name, { value }]) => [name, value]),
    );
  }

  /**
   * Says where a choice does not suit the EEG. It is kept all the same, for other beds.
   * @param {Pick<Traces, "montage" | "montages"> | undefined} offered @param {Trace[]} eeg
   */
  advise(offered, eeg) {
    const { options, value } = this.#query.montage;
    const { montage = value, montages } = offered ?? {};
    for (const option of options)
      option.disabled = montages?.every((one) => one !== option.value) ?? false;
    const used = [...options].find((option) => option.value === montage)?.text.toLowerCase();
    write(
      find("#montage-note"),
      montage === value ? "" : `These channels do not allow that montage. Shown: ${used}.`,
    );
    const hum = this.query.notchHz === "0" ? humOf(eeg) : undefined;
    write(find("#hum"), hum ? `${hum} Hz hum: try the notch` : "");
  }
}
