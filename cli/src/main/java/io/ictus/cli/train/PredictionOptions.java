package io.ictus.cli.train;

import io.ictus.model.alert.PreictalSettings;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.States;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that set the periods of a prediction task. */
final class PredictionOptions {
  static final String[] NAMES = {
    "--preictal-minutes",
    "--interictal-minutes",
    "--horizon-minutes",
    "--occurrence-minutes",
    "--smoothing-seconds"
  };

  /**
   * The threshold is fixed, because a patient has too few seizures to tune it on some and test on
   * others.
   */
  private static final double THRESHOLD = 0.7;

  private static final int MAX_MINUTES = 7 * 24 * 60;

  @Option(
      names = "--preictal-minutes",
      paramLabel = "M",
      description = "Prediction: how long before an onset EEG is preictal. Default: 60.")
  private double preictal = 60;

  @Option(
      names = "--interictal-minutes",
      paramLabel = "M",
      description = "Prediction: how far from any seizure EEG is interictal. Default: 240.")
  private double interictal = 240;

  @Option(
      names = "--horizon-minutes",
      paramLabel = "M",
      description = "Prediction: the least notice that counts. Default: 5.")
  private double horizon = 5;

  @Option(
      names = "--occurrence-minutes",
      paramLabel = "M",
      description =
          "Prediction: how long after the horizon the seizure may come. Default: the rest of the preictal time.")
  private @Nullable Double occurrence;

  @Option(
      names = "--smoothing-seconds",
      paramLabel = "S",
      description = "Prediction: how long evidence must last. Default: ${DEFAULT-VALUE}.")
  private int smoothing = 120;

  States states(int bands) {
    return new States(bands, seconds(preictal), seconds(interictal));
  }

  PreictalSettings settings() {
    int period = occurrence == null ? seconds(preictal) - seconds(horizon) : seconds(occurrence);
    return new PreictalSettings(
        smoothing, THRESHOLD, seconds(horizon), period, seconds(horizon) + period);
  }

  private static int seconds(double minutes) {
    if (!(minutes >= 0 && minutes <= MAX_MINUTES)) {
      throw new InvalidInputException(minutes + " minutes is not a time from 0 to a week");
    }
    return (int) Math.round(minutes * 60);
  }
}
