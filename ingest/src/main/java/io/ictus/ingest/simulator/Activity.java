package io.ictus.ingest.simulator;

/** One contribution to the simulated signal. It is called once for each sample, in order. */
interface Activity {
  /** Changes the electrodes' values, in microvolts, at a time in seconds. */
  void apply(double time, double[] electrodes);
}
