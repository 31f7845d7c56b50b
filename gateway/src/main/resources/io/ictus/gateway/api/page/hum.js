/** Notices mains hum, which can hide the EEG while the notch is off. @import { Trace } from "./types.js" */

/** A sine wave of this amplitude is a band several millimetres wide at the usual sensitivity. */
const MICROVOLTS = 15;

/** The frequency that is strong in a quarter of the traces, if one is. @param {Trace[]} traces */
export function humOf(traces) {
  return [50, 60].find(
    (hz) => 4 * traces.filter((trace) => amplitude(trace, hz) > MICROVOLTS).length > traces.length,
  );
}

/** Over the trace's first second. @param {Trace} trace @param {number} hz */
function amplitude({ values, rateHz }, hz) {
  const length = Math.round(rateHz);
  if (rateHz <= 2 * hz || values.length < length) return 0;
  let [real, imaginary] = [0, 0];
  for (let i = 0; i < length; i++) {
    real += (values[i] ?? 0) * Math.cos((2 * Math.PI * hz * i) / rateHz);
    imaginary += (values[i] ?? 0) * Math.sin((2 * Math.PI * hz * i) / rateHz);
  }
  return (2 * Math.hypot(real, imaginary)) / length;
}
