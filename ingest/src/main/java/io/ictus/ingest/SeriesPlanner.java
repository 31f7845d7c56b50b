package io.ictus.ingest;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.RecordingPart;
import io.ictus.ingest.read.Selection;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Finds out which files continue which. */
final class SeriesPlanner {
  private record Measured(Path file, RecordingPart part, LocalDateTime start) {}

  private final ReadOptions options;
  private final Consumer<String> notes;

  SeriesPlanner(ReadOptions options, Consumer<String> notes) {
    this.options = options;
    this.notes = notes;
  }

  List<RecordingSeries> plan(List<Path> files) {
    Map<Path, List<Measured>> byFolder = new LinkedHashMap<>();
    List<RecordingSeries> alone = new ArrayList<>();
    for (Path file : files) {
      measure(file)
          .ifPresentOrElse(
              measured ->
                  byFolder
                      .computeIfAbsent(
                          file.toAbsolutePath().normalize().getParent(),
                          unused -> new ArrayList<>())
                      .add(measured),
              () -> alone.add(RecordingSeries.of(file)));
    }
    List<RecordingSeries> all = new ArrayList<>();
    for (List<Measured> left : byFolder.values()) {
      left.sort(Comparator.comparing(Measured::start));
      while (!left.isEmpty()) {
        all.add(takeSeries(left));
      }
    }
    all.addAll(alone);
    return all;
  }

  /** Removes the earliest file from the list, with all that continue it. */
  private RecordingSeries takeSeries(List<Measured> left) {
    List<RecordingSeries.Part> parts = new ArrayList<>();
    Measured last = left.remove(0);
    for (double onset = 0; ; ) {
      parts.add(new RecordingSeries.Part(last.file(), onset, last.part().seconds(), last.start()));
      Optional<Measured> next = successor(last, left);
      if (next.isEmpty()) {
        return new RecordingSeries(parts);
      }
      onset += last.part().seconds() + next.get().part().pauseAfter(last.part());
      last = next.get();
      left.remove(last);
      notes.accept(
          "%s: joined to %s at %s s"
              .formatted(last.file(), parts.get(0).file(), Math.round(onset)));
    }
  }

  private Optional<Measured> successor(Measured last, List<Measured> left) {
    List<Measured> candidates =
        left.stream().filter(one -> one.part().breakAfter(last.part()).isEmpty()).limit(2).toList();
    // Two files that fit and overlap each other are of two beds, and either may be another
    // patient's.
    boolean ambiguous =
        candidates.size() == 2 && candidates.get(1).part().pauseAfter(candidates.get(0).part()) < 0;
    if (!candidates.isEmpty() && !ambiguous) {
      return Optional.of(candidates.get(0));
    }
    if (ambiguous) {
      notes.accept(
          "%s: not continued, since both %s and %s would fit"
              .formatted(last.file(), candidates.get(0).file(), candidates.get(1).file()));
    } else if (!left.isEmpty()) {
      notes.accept(
          "%s: not joined to %s, since %s"
              .formatted(
                  left.get(0).file(),
                  last.file(),
                  left.get(0).part().breakAfter(last.part()).orElseThrow()));
    }
    return Optional.empty();
  }

  /**
   * Reads a file to its end, since only that shows its length with gaps. A file that cannot be read
   * stays on its own, and is reported when its turn comes.
   */
  private Optional<Measured> measure(Path file) {
    try (SignalReader reader = Recordings.reader(file, options, new Warnings())) {
      if (reader.start().isEmpty()) {
        notes.accept(file + ": not joined, since it has no start time");
        return Optional.empty();
      }
      List<Selection.Channel> eeg =
          new Selection(reader.signals(), options, new Warnings()).channels();
      double end = 0;
      for (Optional<Block> block = reader.next();
          block.isPresent() && !eeg.isEmpty();
          block = reader.next()) {
        end =
            block.get().onsetSeconds()
                + block.get().values()[eeg.get(0).index()].length / eeg.get(0).rateHz();
      }
      return end > 0
          ? Optional.of(
              new Measured(file, RecordingPart.of(reader, end), reader.start().orElseThrow()))
          : Optional.empty();
    } catch (IOException | InvalidInputException e) {
      return Optional.empty();
    }
  }
}
