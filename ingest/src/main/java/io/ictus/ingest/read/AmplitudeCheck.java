package io.ictus.ingest.read;

import java.util.Arrays;
import java.util.Locale;

/**
 * Warns if the unit seems to be wrong by a factor of a thousand or more, judging by the first
 * second that is not flat. It measures the differences between consecutive samples, which offsets
 * and drift do not affect.
 */
final class AmplitudeCheck {
  private static final double LEAST_STEP_MICROVOLTS = 0.03;
  private static final double MOST_STEP_MICROVOLTS = 1000;

  private final double[] steps;
  private final double rateHz;
  private final Warnings warnings;
  private long count;
  private boolean done;

  AmplitudeCheck(int channels, double rateHz, Warnings warnings) {
    steps = new double[channels];
    this.rateHz = rateHz;
    this.warnings = warnings;
    done = channels == 0;
  }

  void accept(float[][] microvolts) {
    if (done || microvolts[0].length < 2) {
      return;
    }
    for (int c = 0; c < steps.length; c++) {
      for (int i = 1; i < microvolts[c].length; i++) {
        steps[c] += Math.abs(microvolts[c][i] - microvolts[c][i - 1]);
      }
    }
    count += microvolts[0].length - 1;
    if (count >= 0.75 * rateHz) {
      double[] moving = Arrays.stream(steps).filter(sum -> sum > 0).sorted().toArray();
      done = moving.length > 0;
      double typical = done ? moving[moving.length / 2] / count : 1;
      if (typical < LEAST_STEP_MICROVOLTS || typical > MOST_STEP_MICROVOLTS) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "samples differ by about %.2g uV, which is implausible for EEG; if the unit is wrong, give --unit",
                typical));
      }
      Arrays.fill(steps, 0);
      count = 0;
    }
  }
}
