package io.ictus.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Warnings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The files that make one session: one recording, or several that a recorder wrote one after
 * another.
 *
 * @param parts in order of time
 */
@API(status = INTERNAL)
public record RecordingSeries(List<Part> parts) {
  /**
   * One file of the series.
   *
   * @param onsetSeconds when it starts, from the start of the first
   * @param seconds its length with gaps; NaN for a file on its own, which has not been read yet
   * @param start its own start time, if it is known
   */
  public record Part(
      Path file, double onsetSeconds, double seconds, @Nullable LocalDateTime start) {}

  public static RecordingSeries of(Path file) {
    return new RecordingSeries(List.of(new Part(file, 0, Double.NaN, null)));
  }

  /**
   * Puts files that continue each other into one series, by their start times. Files in different
   * folders are never joined.
   *
   * @param notes is told where each joined file starts, and why any other is not joined
   */
  public static List<RecordingSeries> join(
      List<Path> files, ReadOptions options, Consumer<String> notes) {
    return new SeriesPlanner(options, notes).plan(files);
  }

  /** The file that names the session. */
  public Path first() {
    return parts.get(0).file();
  }

  /** Opens the files as one source, in which the pauses between them are gaps. */
  public ReaderSource open(ReadOptions options) throws IOException {
    if (parts.size() == 1) {
      return Recordings.open(first(), options);
    }
    Warnings warnings = new Warnings();
    return new ReaderSource(first(), new SeriesReader(parts, options, warnings), options, warnings);
  }
}
