package io.ictus.training.segment;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.Datasets;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/** One collection's segments, in an order that does not depend on where its files lie. */
@API(status = INTERNAL)
public final class SegmentSet implements Closeable {
  /** Of a longer seizure-free span, only this many seconds from the middle are used. */
  private static final double MAX_BACKGROUND_SECONDS = 300;

  private final Publication publication;
  private final List<Segment> segments;
  private final boolean simulated;
  private final FileCatalogue catalogue;

  private SegmentSet(
      Publication publication, List<Segment> segments, boolean simulated, FileCatalogue catalogue) {
    this.publication = publication;
    this.segments = segments;
    this.simulated = simulated;
    this.catalogue = catalogue;
  }

  /** Opens the published collection in a folder, an archive or a table, if there is one. */
  public static Optional<SegmentSet> find(Path place) throws IOException {
    FileCatalogue catalogue = new FileCatalogue();
    try {
      List<FileCatalogue.Entry> entries = catalogue.list(place);
      Map<Publication, Map<String, Layouts.RecognisedFile>> found =
          new EnumMap<>(Publication.class);
      // If there are recordings, the user means those and not any tables beside them.
      if (entries.stream().noneMatch(SegmentSet::isRecording)) {
        entries.stream()
            .flatMap(entry -> Layouts.recognise(entry).stream())
            .forEach(
                recognised ->
                    found
                        .computeIfAbsent(recognised.publication(), unused -> new TreeMap<>())
                        .putIfAbsent(recognised.key(), recognised));
      }
      if (found.size() > 1) {
        throw new InvalidInputException(
            place + " holds several collections, " + found.keySet() + "; name the folder of one");
      }
      if (found.isEmpty()) {
        catalogue.close();
      }
      return found.entrySet().stream()
          .findAny()
          .map(
              one ->
                  new SegmentSet(
                      one.getKey(), segmentsOf(one.getValue().values()), false, catalogue));
    } catch (IOException | RuntimeException e) {
      catalogue.close();
      throw e;
    }
  }

  /** Opens a published collection, or else labelled recordings. */
  public static SegmentSet open(Path place, Consumer<String> warnings) throws IOException {
    Optional<SegmentSet> published = find(place);
    if (published.isPresent()) {
      return published.get();
    }
    try (FileCatalogue catalogue = new FileCatalogue()) {
      if (catalogue.list(place).stream()
          .noneMatch(entry -> isRecording(entry) || isEventsFile(entry))) {
        throw new InvalidInputException(
            place
                + " holds no EDF or other recording, no UCI table with columns X1 to X178 and y, and no file named as a known collection's are, such as Z001.txt, ictal1.mat, Data_F_Ind0001.txt or ID1/Sz1.mat");
      }
    }
    return of(Datasets.read(List.of(place), warnings));
  }

  /** Cuts labelled recordings into seizures and the stretches between them. */
  private static SegmentSet of(List<Recording> recordings) {
    List<Segment> segments = new ArrayList<>();
    for (Recording recording : recordings) {
      recording.seizures().forEach(span -> segments.add(cut(recording, span, "ictal")));
      for (Span span : recording.seizureFree()) {
        double spare = Math.max(0, span.seconds() - MAX_BACKGROUND_SECONDS) / 2;
        segments.add(
            cut(recording, new Span(span.from() + spare, span.to() - spare), "background"));
      }
    }
    return new SegmentSet(
        Publication.SCALP,
        List.copyOf(segments),
        recordings.stream().anyMatch(Recording::simulated),
        new FileCatalogue());
  }

  public Publication publication() {
    return publication;
  }

  public List<Segment> segments() {
    return segments;
  }

  /** Whether any of it comes from the simulator. */
  public boolean isSimulated() {
    return simulated;
  }

  /** Closes any archives. Segments in them cannot be read afterwards. */
  @Override
  public void close() throws IOException {
    catalogue.close();
  }

  private static boolean isRecording(FileCatalogue.Entry entry) {
    return entry.fileName().matches("(?is).*\\.(edf|bdf|vhdr|xdf|eeg|lay|set)(\\.gz)?");
  }

  /** A table is a recording only if it has labels. */
  private static boolean isEventsFile(FileCatalogue.Entry entry) {
    return entry.fileName().endsWith("_events.tsv");
  }

  private static List<Segment> segmentsOf(Collection<Layouts.RecognisedFile> files) {
    return files.stream().flatMap(recognised -> recognised.segments().get().stream()).toList();
  }

  private static Segment cut(Recording recording, Span span, String label) {
    FileCatalogue.FileFunction<Segment.Eeg> reading =
        file -> new Segment.Eeg(recording.reader().format(), recording.reader().read(span));
    FileCatalogue.Entry entry =
        new FileCatalogue.Entry(recording.file(), recording.file().toString());
    return new Segment(
        recording.subject() + "/" + recording.dataset() + "/" + entry.fileName(),
        label,
        () -> entry.read(reading));
  }
}
