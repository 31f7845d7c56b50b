package io.ictus.cli.detect;

import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Progress;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.RecordingSeries;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.report.Findings;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.display.DisplayFilters;
import io.ictus.signal.display.TracePage;
import io.ictus.signal.display.Traces;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a recording a second time for the strips of its seizures, which can be chosen only once all
 * are known. It reads forwards and no further than is needed, and opens nothing until then.
 */
final class RereadEeg implements Findings.Eeg, Closeable {

  /** A block of the EEG or of other channels, which a later strip may need too. */
  private record Block(double endSeconds, Consumer<TracePage> addTo) {}

  private final RecordingSeries series;
  private final ReadOptions options;
  private final Terminal terminal;
  private final double seconds;
  private final Progress progress;
  private final List<Block> recent = new ArrayList<>();
  private @Nullable ReaderSource source;
  private double readSeconds;
  private long neededFrom;

  RereadEeg(RecordingSeries series, ReadOptions options, double seconds, Terminal terminal) {
    this.series = series;
    this.options = options;
    this.seconds = seconds;
    this.terminal = terminal;
    progress = terminal.progress("reading the EEG of the seizures");
  }

  @Override
  public Traces between(long fromSecond, long toSecond, DisplayFilters filters) {
    TracePage page = new TracePage(fromSecond, toSecond, null, filters);
    neededFrom = page.readFromSecond();
    recent.removeIf(block -> block.endSeconds <= neededFrom);
    try {
      while (readSeconds < toSecond) {
        readBlock();
      }
    } catch (InvalidInputException | IOException e) {
      // The findings stand without their strips, and the page says which are missing.
      terminal.note("warning: the EEG for the strips could not be read: " + ExitStatus.describe(e));
      readSeconds = Double.POSITIVE_INFINITY;
    }
    recent.forEach(block -> block.addTo.accept(page));
    return page.finish();
  }

  @Override
  public void close() throws IOException {
    progress.close();
    if (source != null) {
      source.close();
    }
  }

  private void readBlock() throws IOException {
    progress.accept(readSeconds / seconds);
    if (source == null) {
      source = series.open(options);
      source.onOtherChannels(other -> keep(other.end() / other.rateHz(), page -> page.add(other)));
    }
    SignalFormat format = source.format();
    Optional<Samples> block = source.read();
    readSeconds = block.map(one -> one.end() / format.rateHz()).orElse(Double.POSITIVE_INFINITY);
    block.ifPresent(one -> keep(readSeconds, page -> page.add(format, one)));
  }

  private void keep(double endSeconds, Consumer<TracePage> addTo) {
    if (endSeconds > neededFrom) {
      recent.add(new Block(endSeconds, addTo));
    }
  }
}
