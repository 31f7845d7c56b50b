package io.ictus.training.data;

import static java.util.Objects.requireNonNull;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/** SzCORE's annotation format: the {@code *_events.tsv} that lies beside a BIDS recording. */
public final class EventsFile {
  private static final String HEADER =
      "onset\tduration\teventType\tconfidence\tchannels\tdateTime\trecordingDuration\n";
  private static final String UNKNOWN = "n/a";

  /** A seizure to write, with what is known about it. */
  public record Event(Span span, OptionalDouble confidence, List<String> channels) {
    /** The seizure that an alert stands for, once it is cleared. */
    public static Optional<Event> of(Alert alert) {
      return alert
          .getEndSeconds()
          .filter(end -> alert.getKind() == AlertKind.ICTAL)
          .map(
              end ->
                  new Event(
                      new Span(alert.getOnsetSeconds(), end),
                      OptionalDouble.of(alert.getConfidence()),
                      alert.getChannels()));
    }
  }

  private EventsFile() {}

  /**
   * The events file for a recording: {@code x_eeg.edf} and {@code x.edf} have {@code x_events.tsv}.
   */
  public static Path beside(Path recording) {
    return recording.resolveSibling(
        String.valueOf(recording.getFileName()).replaceFirst("(_eeg)?(\\.[^.]*)?$", "")
            + "_events.tsv");
  }

  /** The seizures in a file, in order, with those that overlap joined. */
  public static List<Span> read(Path file) throws IOException {
    List<Span> spans = new ArrayList<>();
    for (Table.Row row : Table.read(file, "onset", "duration", "eventType")) {
      String type = row.text("eventType");
      if (type.matches("sz([_-].*)?")) {
        spans.add(new Span(row.seconds("onset"), row.seconds("onset") + row.seconds("duration")));
      } else if (!type.equals("bckg")) {
        throw row.invalid("eventType is \"" + type + "\", not sz, one of its subtypes, or bckg");
      }
    }
    spans.sort(Comparator.comparingDouble(Span::from));
    return Span.join(spans, 0);
  }

  /** Writes a recording's seizures, or one background event if it has none. */
  public static void write(
      Path file, List<Event> events, Optional<LocalDateTime> start, double seconds)
      throws IOException {
    String ending =
        "\t"
            + start
                .map(DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT)::format)
                .orElse(UNKNOWN)
            + "\t"
            + decimal(seconds)
            + "\n";
    StringBuilder text = new StringBuilder(HEADER);
    if (events.isEmpty()) {
      text.append(String.join("\t", decimal(0), decimal(seconds), "bckg", UNKNOWN, UNKNOWN))
          .append(ending);
    }
    for (Event event : events) {
      String confidence =
          event.confidence().isPresent() ? decimal(event.confidence().getAsDouble()) : UNKNOWN;
      String channels = event.channels().isEmpty() ? UNKNOWN : String.join(",", event.channels());
      text.append(
              String.join(
                  "\t",
                  decimal(event.span().from()),
                  decimal(event.span().seconds()),
                  "sz",
                  confidence,
                  channels))
          .append(ending);
    }
    Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
    Files.writeString(file, text);
  }

  private static String decimal(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}
