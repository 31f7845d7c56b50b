package io.ictus.training.data;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.Recordings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;

/** Reads SzCORE's annotation format: the {@code *_events.tsv} that lies beside a BIDS recording. */
@API(status = INTERNAL)
public final class EventsFile {
  private EventsFile() {}

  /**
   * The events file for a recording: {@code x_eeg.edf}, {@code x.edf} and {@code x.edf.gz} have
   * {@code x_events.tsv}.
   */
  public static Path beside(Path recording) {
    return recording.resolveSibling(
        Recordings.baseName(recording).replaceFirst("_eeg$", "") + "_events.tsv");
  }

  /** The seizures in a file, in order, with those that overlap joined. */
  public static List<Span> read(Path file) throws IOException {
    List<Span> spans = new ArrayList<>();
    for (Table.Row row : Table.read(file, "onset", "duration", "eventType")) {
      String type = row.text("eventType").toLowerCase(Locale.ROOT);
      if (type.matches("sz([_-].*)?")) {
        spans.add(new Span(row.seconds("onset"), row.seconds("onset") + row.seconds("duration")));
      } else if (!type.equals("bckg")) {
        throw row.invalid("eventType is \"" + type + "\", not sz, one of its subtypes, or bckg");
      }
    }
    spans.sort(Comparator.comparingDouble(Span::from));
    return Span.join(spans, 0);
  }
}
