package io.ictus.training.data;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.ReadOptions;
import io.ictus.signal.montage.Montage;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A file and its labels.
 *
 * @param dataset the folder that holds the subject
 * @param subject identifies a person across data sets, so that every split keeps their recordings
 *     together
 * @param seconds where its last sample ends, counted from its start and including any gaps
 * @param seizures in order, and not overlapping
 * @param postictal whether the file has no seizure but directly follows one
 * @param start when it began, if its header says
 * @param gaps the stretches that were not recorded, in order
 * @param derivations how many scalp derivations it has; 0 where that is not known
 */
@API(status = INTERNAL)
public record Recording(
    Path file,
    String dataset,
    String subject,
    double seconds,
    List<Span> seizures,
    boolean postictal,
    boolean simulated,
    @Nullable LocalDateTime start,
    List<Span> gaps,
    int derivations,
    RecordingReader reader) {
  public Recording {
    seizures = List.copyOf(seizures);
    gaps = List.copyOf(gaps);
  }

  /** A file that has no gaps, and whose units and labels need no correction. */
  public Recording(
      Path file,
      String dataset,
      String subject,
      double seconds,
      List<Span> seizures,
      boolean postictal,
      boolean simulated,
      @Nullable LocalDateTime start) {
    this(
        file,
        dataset,
        subject,
        seconds,
        seizures,
        postictal,
        simulated,
        start,
        List.of(),
        0,
        new RecordingReader(file, ReadOptions.NONE, new SampleCopies()));
  }

  /** Whether it is known to have no more than {@link Montage#FEW} derivations. */
  public boolean hasFewDerivations() {
    return Montage.areFew(derivations);
  }

  /** The recorded stretches between seizures. */
  public List<Span> seizureFree() {
    return recorded(new Span(0, seconds).without(seizures));
  }

  /** The parts of some spans that lie outside the gaps. */
  public List<Span> recorded(List<Span> spans) {
    return spans.stream().flatMap(span -> span.without(gaps).stream()).toList();
  }

  /**
   * Identifies the recording in the names of checkpoints. It changes when the labels or the length
   * do, but not when the data set is moved.
   */
  public String fingerprint() {
    return dataset
        + "/"
        + file.getFileName()
        + seconds
        + seizures
        + (gaps.isEmpty() ? "" : gaps)
        + reader.corrections();
  }

  public static String fingerprint(List<Recording> recordings) {
    return recordings.stream()
        .map(recording -> recording.fingerprint())
        .collect(Collectors.joining());
  }
}
