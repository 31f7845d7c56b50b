package io.ictus.training.paper;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** The unit that is assigned to folds. */
@API(status = INTERNAL)
public enum Split {
  /**
   * Single windows, at random. A test window's neighbours, which may overlap it, can be in the
   * training set.
   */
  WINDOW,
  /** Whole recordings. */
  RECORDING;

  /**
   * The seed is fixed, so that every network is tested on the same windows, whatever its own seed.
   */
  private static final long SHUFFLE_SEED = 2001;

  /**
   * Returns each window's fold. Every fold gets a similar share of each of the collection's labels.
   */
  int[] assignFolds(List<Window> windows, int folds) {
    Map<Object, List<Integer>> units = new LinkedHashMap<>();
    for (int i = 0; i < windows.size(); i++) {
      Object unit = this == WINDOW ? i : windows.get(i).segment().recording();
      units.computeIfAbsent(unit, unused -> new ArrayList<>()).add(i);
    }
    if (units.size() < folds) {
      throw new InvalidInputException(
          "%s folds need as many %ss, and there are %s".formatted(folds, this, units.size()));
    }
    Map<String, List<List<Integer>>> strata = new TreeMap<>();
    for (List<Integer> unit : units.values()) {
      String labels =
          unit.stream()
              .map(i -> windows.get(i).segment().label())
              .distinct()
              .sorted()
              .collect(Collectors.joining(" "));
      strata.computeIfAbsent(labels, unused -> new ArrayList<>()).add(unit);
    }
    int[] foldOf = new int[windows.size()];
    int assigned = 0;
    for (Map.Entry<String, List<List<Integer>>> stratum : strata.entrySet()) {
      Collections.shuffle(
          stratum.getValue(), new Random(SHUFFLE_SEED + stratum.getKey().hashCode()));
      for (List<Integer> unit : stratum.getValue()) {
        int fold = assigned++ % folds;
        unit.forEach(i -> foldOf[i] = fold);
      }
    }
    return foldOf;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
