package io.ictus.training.data;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Splits recordings by subject. Windows of one person never fall on both sides. */
@API(status = INTERNAL)
public final class Folds {
  private Folds() {}

  /**
   * Assigns subjects to folds, starting with those who have most seizures, so that the folds get
   * similar numbers of seizures and of each data set's subjects. The result is deterministic.
   */
  public static List<List<Recording>> of(List<Recording> recordings, int count) {
    Map<String, List<Recording>> subjects =
        recordings.stream()
            .collect(Collectors.groupingBy(Recording::subject, TreeMap::new, Collectors.toList()));
    int withSeizures = subjectsWithSeizures(recordings);
    if (withSeizures < count) {
      throw new InvalidInputException(
          "splitting by subject needs %s subjects with seizures, and there are %s"
              .formatted(count, withSeizures));
    }
    List<List<Recording>> folds =
        Stream.<List<Recording>>generate(ArrayList::new).limit(count).toList();
    for (List<Recording> own :
        subjects.values().stream()
            .sorted(Comparator.comparingLong(subject -> -seizures(subject)))
            .toList()) {
      String dataset = own.get(0).dataset();
      boolean hasSeizures = seizures(own) > 0;
      Comparator<List<Recording>> need =
          Comparator.<List<Recording>, Boolean>comparing(fold -> hasSeizures && seizures(fold) > 0)
              .thenComparingLong(
                  fold ->
                      fold.stream()
                          .filter(r -> r.dataset().equals(dataset))
                          .map(Recording::subject)
                          .distinct()
                          .count())
              .thenComparingLong(fold -> hasSeizures ? seizures(fold) : 0);
      Collections.min(folds, need).addAll(own);
    }
    return folds;
  }

  /** The recordings of every subject who has no recording in {@code held}. */
  public static List<Recording> without(List<Recording> all, List<Recording> held) {
    Set<String> subjects = held.stream().map(Recording::subject).collect(Collectors.toSet());
    return all.stream().filter(recording -> !subjects.contains(recording.subject())).toList();
  }

  /** The recordings of the named subjects, each of whom must have at least one. */
  public static List<Recording> only(List<Recording> all, Collection<String> subjects) {
    Set<String> unknown = new TreeSet<>(subjects);
    all.forEach(recording -> unknown.remove(recording.subject()));
    if (!unknown.isEmpty()) {
      throw new InvalidInputException(
          "no subject "
              + String.join(", ", unknown)
              + " among the recordings; in BIDS, a subject's name follows sub-");
    }
    return all.stream().filter(recording -> subjects.contains(recording.subject())).toList();
  }

  /**
   * The recordings of one subject: the one who is named or, if none is named, the only subject in
   * {@code all}.
   */
  public static List<Recording> onePatient(List<Recording> all, List<String> named) {
    List<Recording> chosen = named.isEmpty() ? all : only(all, named);
    if (chosen.stream().map(Recording::subject).distinct().count() > 1) {
      throw new InvalidInputException("this is for one patient; choose one with --subject");
    }
    return chosen;
  }

  /** The recordings of every subject who has no seizure in any recording. */
  public static List<Recording> seizureFreeSubjects(List<Recording> all) {
    return without(all, all.stream().filter(recording -> !recording.seizures().isEmpty()).toList());
  }

  public static int subjectsWithSeizures(List<Recording> recordings) {
    return (int)
        recordings.stream()
            .filter(recording -> !recording.seizures().isEmpty())
            .map(Recording::subject)
            .distinct()
            .count();
  }

  private static long seizures(List<Recording> recordings) {
    return recordings.stream().mapToLong(recording -> recording.seizures().size()).sum();
  }
}
