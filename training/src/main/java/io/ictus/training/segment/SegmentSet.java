package io.ictus.training.segment;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.edf.EdfSource;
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
  /** Of a longer stretch without a seizure, only so much of the middle is used. */
  private static final double MAX_BACKGROUND_SECONDS = 300;

  private final Publication publication;
  private final List<Segment> segments;
  private final boolean simulated;
  private final Shelf shelf;

  private SegmentSet(
      Publication publication, List<Segment> segments, boolean simulated, Shelf shelf) {
    this.publication = publication;
    this.segments = segments;
    this.simulated = simulated;
    this.shelf = shelf;
  }

  /** Opens the published collection in a folder, an archive or a table, if there is one. */
  public static Optional<SegmentSet> find(Path place) throws IOException {
    Shelf shelf = new Shelf();
    try {
      List<Shelf.Entry> entries = shelf.list(place);
      Map<Publication, Map<String, Layouts.Claim>> found = new EnumMap<>(Publication.class);
      // Where there are recordings, stray tables are not what the user means.
      if (entries.stream().noneMatch(SegmentSet::isRecording)) {
        entries.stream()
            .flatMap(entry -> Layouts.claim(entry).stream())
            .forEach(
                claim ->
                    found
                        .computeIfAbsent(claim.publication(), unused -> new TreeMap<>())
                        .putIfAbsent(claim.key(), claim));
      }
      if (found.size() > 1) {
        throw new InvalidInputException(
            place + " holds several collections, " + found.keySet() + "; name the folder of one");
      }
      if (found.isEmpty()) {
        shelf.close();
      }
      return found.entrySet().stream()
          .findAny()
          .map(
              one ->
                  new SegmentSet(one.getKey(), segmentsOf(one.getValue().values()), false, shelf));
    } catch (IOException | RuntimeException e) {
      shelf.close();
      throw e;
    }
  }

  /** Opens a published collection, or else labelled recordings. */
  public static SegmentSet open(Path place, Consumer<String> warnings) throws IOException {
    Optional<SegmentSet> published = find(place);
    if (published.isPresent()) {
      return published.get();
    }
    try (Shelf shelf = new Shelf()) {
      if (shelf.list(place).stream().noneMatch(SegmentSet::isRecording)) {
        throw new InvalidInputException(
            place
                + " holds no EDF recording, no UCI table with columns X1 to X178 and y, and no file named as a known collection's are, such as Z001.txt, ictal1.mat, Data_F_Ind0001.txt or ID1/Sz1.mat");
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
        new Shelf());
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

  /** Segments in archives cannot be read afterwards. */
  @Override
  public void close() throws IOException {
    shelf.close();
  }

  private static boolean isRecording(Shelf.Entry entry) {
    return entry.fileName().matches("(?is).*\\.[eb]df");
  }

  private static List<Segment> segmentsOf(Collection<Layouts.Claim> claims) {
    return claims.stream().flatMap(claim -> claim.segments().get().stream()).toList();
  }

  private static Segment cut(Recording recording, Span span, String label) {
    Shelf.Reading<Segment.Eeg> reading =
        file -> {
          try (EdfSource source = EdfSource.open(file)) {
            double rate = source.format().rateHz();
            return new Segment.Eeg(
                source.format(),
                source.read(Math.round(span.from() * rate), (int) (span.seconds() * rate)));
          }
        };
    Shelf.Entry entry = new Shelf.Entry(recording.file(), recording.file().toString());
    return new Segment(
        recording.subject() + "/" + recording.dataset() + "/" + entry.fileName(),
        label,
        () -> entry.read(reading));
  }
}
