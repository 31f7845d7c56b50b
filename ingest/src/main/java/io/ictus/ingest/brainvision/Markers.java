package io.ictus.ingest.brainvision;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.Warnings;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A marker file: annotations, and the dated segments between which recording was paused. */
final class Markers {
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmssSSSSSS", Locale.ROOT);

  /** Segment dates are only this accurate, so a smaller difference is not treated as a pause. */
  private static final double LEAST_PAUSE_SECONDS = 0.1;

  private final double rateHz;
  private final List<Annotation> annotations = new ArrayList<>();

  /**
   * The start of each run of samples without a pause, in seconds, keyed by its first sample in the
   * file.
   */
  private final NavigableMap<Long, Double> stretches = new TreeMap<>(Map.of(0L, 0.0));

  private @Nullable LocalDateTime start;

  Markers(List<String> entries, double rateHz, Warnings warnings) {
    this.rateHz = rateHz;
    List<List<String>> markers =
        entries.stream()
            .map(entry -> Ini.fields(entry, 6))
            .filter(
                fields -> fields.get(2).matches("\\d{1,12}") && fields.get(3).matches("\\d{0,12}"))
            .sorted(Comparator.comparingLong(fields -> Long.parseLong(fields.get(2))))
            .toList();
    if (markers.size() < entries.size()) {
      warnings.add("some markers are malformed and are left out");
    }
    markers.stream()
        .filter(fields -> fields.get(0).equalsIgnoreCase("New Segment"))
        .forEach(fields -> addSegment(sampleOf(fields), fields.get(5), warnings));
    markers.forEach(
        fields ->
            annotations.add(
                new Annotation(
                    secondsAt(sampleOf(fields)),
                    fields.get(3).isEmpty() ? null : Long.parseLong(fields.get(3)) / rateHz,
                    fields.get(0) + "/" + fields.get(1))));
  }

  Optional<LocalDateTime> start() {
    return Optional.ofNullable(start);
  }

  List<Annotation> annotations() {
    return annotations;
  }

  /** The time of a sample since the start of the recording, including the pauses before it. */
  double secondsAt(long sample) {
    Map.Entry<Long, Double> stretch = requireNonNull(stretches.floorEntry(sample));
    return stretch.getValue() + (sample - stretch.getKey()) / rateHz;
  }

  long nextPauseAfter(long sample) {
    return requireNonNullElse(stretches.higherKey(sample), Long.MAX_VALUE);
  }

  private void addSegment(long sample, String dateText, Warnings warnings) {
    LocalDateTime date = parseDate(dateText);
    if (sample == 0) {
      start = date;
    } else if (start == null || date == null) {
      warnings.add("segments without dates are read as if no time lay between them");
    } else {
      Duration since = Duration.between(start, date);
      double seconds = since.toSeconds() + since.toNanosPart() / 1e9;
      if (seconds - secondsAt(sample) >= LEAST_PAUSE_SECONDS) {
        stretches.put(sample, seconds);
      }
    }
  }

  private static @Nullable LocalDateTime parseDate(String text) {
    try {
      return LocalDateTime.parse(text, DATE);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** Positions count from 1. */
  private static long sampleOf(List<String> fields) {
    return Math.max(0, Long.parseLong(fields.get(2)) - 1);
  }
}
