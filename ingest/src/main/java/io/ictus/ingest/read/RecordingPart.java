package io.ictus.ingest.read;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What decides whether one file continues another, as the hourly files of a night do.
 *
 * @param start null if the file does not say
 * @param seconds from the first sample to the end of the last, gaps included
 */
@API(status = INTERNAL)
public record RecordingPart(
    List<Signal> signals, PatientKey patient, @Nullable LocalDateTime start, double seconds) {
  /** Headers are often anonymous, and a longer pause is time enough to change the patient. */
  private static final int MAX_PAUSE_SECONDS = 300;

  /** Most headers give their start in whole seconds, so a smaller difference is only rounding. */
  private static final int ROUNDING_SECONDS = 1;

  public static RecordingPart of(SignalReader reader, double seconds) {
    return new RecordingPart(
        reader.signals(), reader.patient(), reader.start().orElse(null), seconds);
  }

  /** Returns why this part must start a new session after another, or empty if it continues it. */
  public Optional<String> breakAfter(RecordingPart earlier) {
    if (!patient.equals(earlier.patient)) {
      return Optional.of("its header names another patient");
    }
    if (!signals.equals(earlier.signals)) {
      return Optional.of("its channels, units or rates differ");
    }
    if (start == null || earlier.start == null) {
      return Optional.of("a start time is missing");
    }
    double pause = pauseAfter(earlier);
    if (pause < 0) {
      return Optional.of("it starts before the previous file ends");
    }
    return pause > MAX_PAUSE_SECONDS
        ? Optional.of(
            "it starts over %s minutes after the previous file ends"
                .formatted(MAX_PAUSE_SECONDS / 60))
        : Optional.empty();
  }

  /** Returns the unrecorded seconds between another part and this one. Both must have a start. */
  public double pauseAfter(RecordingPart earlier) {
    Duration between = Duration.between(requireNonNull(earlier.start), requireNonNull(start));
    double pause = between.toMillis() / 1000.0 - earlier.seconds;
    return Math.abs(pause) <= ROUNDING_SECONDS ? 0 : pause;
  }
}
