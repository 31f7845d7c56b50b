package io.ictus.training.data;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/** One subject's recordings on one clock, in seconds from the start of the first. */
@API(status = INTERNAL)
public final class Timeline {
  /**
   * Files may overlap by this much, because headers give start times only to the second and
   * recorders round them.
   */
  private static final int OVERLAP_SECONDS = 5;

  private final Map<Recording, Double> starts = new LinkedHashMap<>();
  private final boolean dated;

  /**
   * Places the recordings by their start times. If any is missing or the files overlap, it lays
   * them end to end in order of name instead.
   */
  public Timeline(List<Recording> recordings) {
    dated = placeByDate(recordings);
    if (!dated) {
      starts.clear();
      double start = 0;
      for (Recording recording :
          recordings.stream().sorted(Comparator.comparing(Recording::file)).toList()) {
        starts.put(recording, start);
        start += recording.seconds();
      }
    }
  }

  /**
   * Whether the recordings were placed by their start times, so that the intervals between them are
   * real.
   */
  public boolean isDated() {
    return dated;
  }

  /** The recordings in order of time. */
  public List<Recording> recordings() {
    return List.copyOf(starts.keySet());
  }

  public Span spanOf(Recording recording) {
    double start = requireNonNull(starts.get(recording));
    return new Span(start, start + recording.seconds());
  }

  /** From the start of the first recording to the end of the last. */
  public Span whole() {
    return new Span(0, starts.keySet().stream().mapToDouble(r -> spanOf(r).to()).max().orElse(0));
  }

  public List<Span> seizures() {
    return starts.entrySet().stream()
        .flatMap(
            file ->
                file.getKey().seizures().stream()
                    .map(s -> new Span(file.getValue() + s.from(), file.getValue() + s.to())))
        .toList();
  }

  /**
   * The parts of {@code spans} that fall within a recording, in seconds from that recording's
   * start.
   */
  public List<Span> within(Recording recording, List<Span> spans) {
    Span file = spanOf(recording);
    return spans.stream()
        .flatMap(span -> span.overlap(file).stream())
        .map(part -> new Span(part.from() - file.from(), part.to() - file.from()))
        .toList();
  }

  /**
   * The recordings up to the one that contains seizure {@code number}, counted from 1, and any
   * later ones that are nearer to that seizure than to the next. A file is never split.
   */
  public List<Recording> upToSeizure(int number) {
    List<Span> seizures = seizures();
    if (number < 1 || number > seizures.size()) {
      throw new InvalidInputException(
          "cannot train on the first "
              + number
              + " of the subject's "
              + seizures.size()
              + " seizures");
    }
    double end = seizures.get(number - 1).to();
    double halfway =
        number == seizures.size()
            ? Double.POSITIVE_INFINITY
            : (end + seizures.get(number).from()) / 2;
    return recordings().stream()
        .takeWhile(
            recording -> {
              Span file = spanOf(recording);
              return file.from() < end || (file.from() + file.to()) / 2 < halfway;
            })
        .toList();
  }

  private boolean placeByDate(List<Recording> recordings) {
    if (recordings.stream().anyMatch(recording -> recording.start() == null)) {
      return false;
    }
    List<Recording> sorted =
        recordings.stream()
            .sorted(Comparator.comparing(recording -> requireNonNull(recording.start())))
            .toList();
    double end = 0;
    for (Recording recording : sorted) {
      double start =
          (double) Duration.between(sorted.get(0).start(), recording.start()).toSeconds();
      if (start < end - OVERLAP_SECONDS) {
        return false;
      }
      starts.put(recording, start);
      end = start + recording.seconds();
    }
    return true;
  }
}
