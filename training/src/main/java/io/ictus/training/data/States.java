package io.ictus.training.data;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.model.bundle.ModelManifest;
import io.ictus.signal.InvalidInputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The prediction tasks of Wang et al. (2023): interictal, one or three preictal bands, and ictal.
 *
 * @param bands 1 for the three-state task, 3 for the five-state one
 * @param preictalSeconds how far the bands together reach back from an onset; an hour in the paper
 * @param interictalSeconds the least distance of interictal EEG from any seizure; 4 h in the paper
 */
@API(status = INTERNAL)
public record States(int bands, int preictalSeconds, int interictalSeconds) {
  public States {
    if (bands < 1 || preictalSeconds < bands || interictalSeconds < preictalSeconds) {
      throw new InvalidInputException(
          "the preictal time must be positive, and the interictal distance at least as long");
    }
  }

  /**
   * The names of the classes: interictal, the preictal bands from earliest to latest, and ictal.
   */
  public List<String> classes() {
    Stream<String> preictal =
        IntStream.range(0, bands)
            .mapToObj(
                band ->
                    bands == 1
                        ? ModelManifest.PREICTAL
                        : ModelManifest.PREICTAL
                            + " "
                            + minutes(edge(band))
                            + "-"
                            + minutes(edge(band + 1))
                            + " min");
    return Stream.of(Stream.of("interictal"), preictal, Stream.of(ModelManifest.ICTAL))
        .flatMap(names -> names)
        .toList();
  }

  /**
   * The spans that belong to the class with index {@code label}. A preictal band never reaches back
   * into an earlier seizure.
   */
  public List<Span> spansOf(int label, Timeline timeline) {
    if (label == bands + 1) {
      return timeline.seizures();
    }
    List<Span> spans = new ArrayList<>();
    double free = 0;
    for (Span seizure : timeline.seizures()) {
      double from = label == 0 ? free : Math.max(free, seizure.from() - edge(label - 1));
      Span.ifAny(from, seizure.from() - (label == 0 ? interictalSeconds : edge(label)))
          .ifPresent(spans::add);
      free = seizure.to() + (label == 0 ? interictalSeconds : 0);
    }
    if (label == 0) {
      Span.ifAny(free, timeline.whole().to()).ifPresent(spans::add);
    }
    return spans;
  }

  /** How long before an onset a band starts. */
  private double edge(int band) {
    return (double) preictalSeconds * (bands - band) / bands;
  }

  private static String minutes(double seconds) {
    return BigDecimal.valueOf(Math.round(seconds / 6), 1).stripTrailingZeros().toPlainString();
  }
}
