package io.ictus.training.data;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A file and its labels.
 *
 * @param dataset the folder that holds the subject
 * @param subject identifies a person across data sets, so that no split can part their recordings
 * @param seizures in order, and apart from each other
 * @param postictal whether the file has no seizure but directly follows one
 * @param start when it began, if its header says
 */
public record Recording(
    Path file,
    String dataset,
    String subject,
    double seconds,
    List<Span> seizures,
    boolean postictal,
    boolean simulated,
    @Nullable LocalDateTime start) {
  public Recording {
    seizures = List.copyOf(seizures);
  }

  /** The stretches between seizures. */
  public List<Span> seizureFree() {
    List<Span> spans = new ArrayList<>();
    double from = 0;
    for (Span seizure : seizures) {
      spans.add(new Span(from, seizure.from()));
      from = seizure.to();
    }
    spans.add(new Span(from, Math.max(from, seconds)));
    return spans.stream().filter(span -> span.seconds() > 0).toList();
  }

  /** Changes when the labels or the length do, but not when the data set is moved. */
  public String fingerprint() {
    return dataset + "/" + file.getFileName() + seconds + seizures;
  }

  public static String fingerprint(List<Recording> recordings) {
    return recordings.stream()
        .map(recording -> recording.fingerprint())
        .collect(Collectors.joining());
  }
}
