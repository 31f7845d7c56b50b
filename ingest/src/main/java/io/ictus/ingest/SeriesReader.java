package io.ictus.ingest;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.schemas.event.Origin;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;

/** Reads the files of a series one after another, with one of them open at a time. */
final class SeriesReader implements SignalReader {
  private final List<RecordingSeries.Part> parts;
  private final ReadOptions options;
  private final Warnings warnings;
  private int index;
  private SignalReader current;

  SeriesReader(List<RecordingSeries.Part> parts, ReadOptions options, Warnings warnings)
      throws IOException {
    this.parts = parts;
    this.options = options;
    this.warnings = warnings;
    current = Recordings.reader(parts.get(0).file(), options, warnings);
  }

  @Override
  public List<Signal> signals() {
    return current.signals();
  }

  /** Gaps within a file are counted here, which matters only to the progress that is shown. */
  @Override
  public double durationSeconds() {
    return parts.stream().mapToDouble(RecordingSeries.Part::seconds).sum();
  }

  @Override
  public Origin origin() {
    return current.origin();
  }

  @Override
  public Optional<LocalDateTime> start() {
    return Optional.ofNullable(parts.get(0).start());
  }

  @Override
  public Optional<Block> next() throws IOException {
    Optional<Block> block = current.next();
    while (block.isEmpty() && index + 1 < parts.size()) {
      current.close();
      Path file = parts.get(++index).file();
      Warnings own = new Warnings();
      own.reportTo(warning -> warnings.add(file.getFileName() + ": " + warning));
      current = Recordings.reader(file, options, own);
      block = current.next();
    }
    double onset = parts.get(index).onsetSeconds();
    return block.map(one -> one.shifted(onset));
  }

  @Override
  public void close() throws IOException {
    current.close();
  }
}
