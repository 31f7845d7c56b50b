package io.ictus.simulation;

import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.signal.SignalFormat;
import io.ictus.simulation.History.Span;
import java.util.Arrays;
import java.util.List;

/**
 * A simulated patient, who has a seizure about once a minute whether or not a source is recording.
 * All patients share one recording, and each starts at another second of it.
 */
record Patient(int startSecond) {
  static final int RATE_HZ = 256;
  static final int SECONDS_BETWEEN_ONSETS = 65;

  /** The channels over the focus of the seizures. */
  static final SignalFormat FORMAT =
      new SignalFormat(List.of("F7-Ref", "T7-Ref", "P7-Ref"), RATE_HZ);

  private static final Scenario SCENARIO =
      new Scenario(2, Simulation.SECONDS + SECONDS_BETWEEN_ONSETS, 20, 30, SECONDS_BETWEEN_ONSETS);
  private static final float[][] RECORDING = record();

  List<Span> seizures() {
    return SCENARIO
        .onsets()
        .map(onset -> 1000 * (onset - startSecond))
        .mapToObj(onset -> new Span(onset, onset + 1000L * SCENARIO.seizureSeconds()))
        .toList();
  }

  float[][] microvolts(Span time) {
    return Arrays.stream(RECORDING)
        .map(channel -> Arrays.copyOfRange(channel, index(time.from()), index(time.to())))
        .toArray(float[][]::new);
  }

  static long samplesIn(long millis) {
    return millis * RATE_HZ / 1000;
  }

  private int index(long millis) {
    return (int) samplesIn(1000L * startSecond + millis);
  }

  private static float[][] record() {
    Simulator simulator = new Simulator(SCENARIO);
    float[][] recording = new float[FORMAT.channels().size()][(int) SCENARIO.seconds() * RATE_HZ];
    for (int second = 0; second < SCENARIO.seconds(); second++) {
      float[][] all = simulator.read().orElseThrow().microvolts();
      for (int c = 0; c < recording.length; c++) {
        int place = simulator.format().channels().indexOf(FORMAT.channels().get(c));
        System.arraycopy(all[place], 0, recording[c], second * RATE_HZ, RATE_HZ);
      }
    }
    return recording;
  }
}
