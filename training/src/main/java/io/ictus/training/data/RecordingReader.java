package io.ictus.training.data;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.Recordings;
import io.ictus.ingest.edf.EdfSource;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.montage.Montage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Reads a labelled recording of any format, from its start or from anywhere. Continuous EDF and BDF
 * are read in place. Any other file is decoded into a temporary file when a part of it is first
 * read. This class is thread-safe.
 */
@API(status = INTERNAL)
public final class RecordingReader {
  private final Path file;
  private final ReadOptions options;
  private final SampleCopies copies;
  private @Nullable SignalFormat format;
  private @Nullable Montage montage;
  private SampleCopies.@Nullable Copy copy;

  RecordingReader(Path file, ReadOptions options, SampleCopies copies) {
    this.file = file;
    this.options = options;
    this.copies = copies;
  }

  /** Opens the file in the same way as {@code ictus detect}. The caller must close the source. */
  public ReaderSource open() throws IOException {
    return Recordings.open(file, options);
  }

  public synchronized SignalFormat format() throws IOException {
    if (format == null) {
      try (ReaderSource source = open()) {
        format = source.format();
      }
    }
    return format;
  }

  /** The file's montage, extended with its other scalp derivations. */
  public synchronized Montage montage() throws IOException {
    if (montage == null) {
      montage = Montage.resolve(format().channels()).extended();
    }
    return montage;
  }

  /** Microvolts by channel and sample. What was not recorded is zero. */
  public synchronized float[][] read(Span span) throws IOException {
    long first = Math.round(span.from() * format().rateHz());
    int length = (int) Math.max(1, span.seconds() * format().rateHz());
    if (copy == null) {
      try (ReaderSource source = open()) {
        if (source instanceof EdfSource edf && !edf.mayHaveGaps()) {
          return edf.read(first, length);
        }
        copy = copies.add(source);
      }
    }
    return copy.read(first, length);
  }

  /**
   * The spans that were recorded. The source must be freshly opened, because finding gaps means
   * reading it to its end.
   */
  static List<Span> recordedSpans(ReaderSource source) throws IOException {
    if (source instanceof EdfSource edf && !edf.mayHaveGaps()) {
      return List.of(new Span(0, source.durationSeconds()));
    }
    double rate = source.format().rateHz();
    List<Span> spans = new ArrayList<>();
    long next = -1;
    for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
      double from =
          block.get().first() == next
              ? spans.remove(spans.size() - 1).from()
              : block.get().first() / rate;
      next = block.get().end();
      spans.add(new Span(from, next / rate));
    }
    return spans;
  }

  /** The user's corrections as text, which is empty if there are none. */
  String corrections() {
    return options.equals(ReadOptions.NONE)
        ? ""
        : "%s %s %s %s"
            .formatted(
                options.rateHz(),
                options.unit(),
                new TreeMap<>(options.channels().names()),
                options.stream());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RecordingReader reader
        && file.equals(reader.file)
        && options.equals(reader.options);
  }

  @Override
  public int hashCode() {
    return file.hashCode();
  }
}
