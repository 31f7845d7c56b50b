package io.ictus.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** Writes SzCORE's annotation format, the {@code *_events.tsv} beside a BIDS recording. */
@API(status = INTERNAL)
public final class SzcoreEvents {
  private static final String HEADER =
      "onset\tduration\teventType\tconfidence\tchannels\tdateTime\trecordingDuration\n";
  private static final String UNKNOWN = "n/a";
  private static final DateTimeFormatter DATE_TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT);

  /**
   * Older versions of SzCORE's loader need a date in every row. This is the one that EDF+ gives an
   * unknown start.
   */
  private static final LocalDateTime UNKNOWN_START = LocalDateTime.of(1985, 1, 1, 0, 0);

  /** One seizure. Its times are in seconds from the start of the recording. */
  public record Event(
      double onsetSeconds, double endSeconds, OptionalDouble confidence, List<String> channels) {
    /** Creates a seizure without a confidence or channels. */
    public Event(double onsetSeconds, double endSeconds) {
      this(onsetSeconds, endSeconds, OptionalDouble.empty(), List.of());
    }

    /** The seizure that a cleared ictal alert reports. Empty for any other alert. */
    public static Optional<Event> of(Alert alert) {
      return alert
          .getEndSeconds()
          .filter(end -> alert.getKind() == AlertKind.ICTAL)
          .map(
              end ->
                  new Event(
                      alert.getOnsetSeconds(),
                      end,
                      OptionalDouble.of(alert.getConfidence()),
                      alert.getChannels()));
    }
  }

  private SzcoreEvents() {}

  /** Formats a recording's seizures, or one background event if it has none. */
  public static String text(List<Event> events, Optional<LocalDateTime> start, double seconds) {
    LocalDateTime date = start.filter(SzcoreEvents::isLoadable).orElse(UNKNOWN_START);
    String ending = "\t" + DATE_TIME.format(date) + "\t" + decimal(seconds) + "\n";
    StringBuilder text = new StringBuilder(HEADER);
    if (events.isEmpty()) {
      text.append(String.join("\t", decimal(0), decimal(seconds), "bckg", UNKNOWN, UNKNOWN))
          .append(ending);
    }
    for (Event event : events) {
      String confidence =
          event.confidence().isPresent() ? decimal(event.confidence().getAsDouble()) : UNKNOWN;
      String channels =
          event.channels().stream().map(SzcoreEvents::cell).collect(Collectors.joining(","));
      text.append(
              String.join(
                  "\t",
                  decimal(event.onsetSeconds()),
                  decimal(event.endSeconds() - event.onsetSeconds()),
                  "sz",
                  confidence,
                  channels.isEmpty() ? UNKNOWN : channels))
          .append(ending);
    }
    return text.toString();
  }

  /** Writes {@link #text} to a file, creating its folder if necessary. */
  public static void write(
      Path file, List<Event> events, Optional<LocalDateTime> start, double seconds)
      throws IOException {
    OutputFile.write(file, text(events, start, seconds).getBytes(UTF_8));
  }

  /** SzCORE's loader reads only years of four digits. */
  private static boolean isLoadable(LocalDateTime start) {
    return start.getYear() >= 1 && start.getYear() <= 9999;
  }

  /** Replaces characters that would break the table or start a spreadsheet formula. */
  private static String cell(String label) {
    return label.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp},\"]|^[-=+@ ]", "_");
  }

  private static String decimal(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}
