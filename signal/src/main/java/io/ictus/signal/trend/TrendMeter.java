package io.ictus.signal.trend;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.frame.Epoch;
import io.ictus.signal.montage.Montage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.apiguardian.api.API;

/**
 * Measures the trends of a session's epochs. It keeps no signal, so threads may share it, and a
 * restart needs only the epochs of the unfinished step.
 *
 * <p>A derivation that is faulty or flat in any part of a step is left out of that step. A
 * hemisphere with no derivation left has no measures, and only complete pairs count for asymmetry.
 */
@API(status = INTERNAL)
public final class TrendMeter {
  private final Sides sides;

  /** Takes the labels of the source's channels, and the montage of the epochs. */
  public TrendMeter(List<String> labels, Montage montage) {
    sides = Sides.of(labels, montage);
  }

  /** Measures every step whose epochs are all there. They are keyed by their seconds. */
  public List<Step> measureAll(Map<Long, Epoch> epochs) {
    return epochs.keySet().stream()
        .filter(second -> second % Step.SECONDS == 0)
        .sorted()
        .map(first -> LongStream.range(first, first + Step.SECONDS).boxed().toList())
        .filter(epochs.keySet()::containsAll)
        .map(seconds -> measure(seconds.stream().map(epochs::get).toList()))
        .toList();
  }

  /** Measures {@link Step#SECONDS} consecutive epochs, the oldest first. */
  public Step measure(Collection<Epoch> epochs) {
    Map<Integer, DerivationMeasures> usable = new HashMap<>();
    Optional<SideMeasures> left = measure(Hemisphere.LEFT, epochs, usable);
    Optional<SideMeasures> right = sides.sided() ? measure(Hemisphere.RIGHT, epochs, usable) : left;
    long end = epochs.iterator().next().second() + Step.SECONDS;
    return Step.of(end, sides.sided(), left, right, asymmetry(usable));
  }

  private Optional<SideMeasures> measure(
      Hemisphere side, Collection<Epoch> epochs, Map<Integer, DerivationMeasures> usable) {
    List<DerivationMeasures> found = new ArrayList<>();
    float[] samples = new float[Step.SECONDS * Epoch.RATE_HZ];
    for (int derivation : sides.of(side)) {
      boolean faulty = false;
      int filled = 0;
      for (Epoch epoch : epochs) {
        faulty |= epoch.isFaulty(derivation);
        System.arraycopy(epoch.microvolts()[derivation], 0, samples, filled, Epoch.RATE_HZ);
        filled += Epoch.RATE_HZ;
      }
      Optional<DerivationMeasures> one = faulty ? Optional.empty() : DerivationMeasures.of(samples);
      if (one.isPresent()) {
        found.add(one.get());
        usable.put(derivation, one.get());
      }
    }
    return found.isEmpty() ? Optional.empty() : Optional.of(new SideMeasures(found));
  }

  /** NaN if no pair is usable. */
  private double asymmetry(Map<Integer, DerivationMeasures> usable) {
    double sum = 0;
    int pairs = 0;
    for (Sides.Pair pair : sides.pairs()) {
      DerivationMeasures left = usable.get(pair.left());
      DerivationMeasures right = usable.get(pair.right());
      if (left != null && right != null) {
        double onLeft = left.rootMeanSquare();
        double onRight = right.rootMeanSquare();
        sum += (onRight - onLeft) / (onRight + onLeft);
        pairs++;
      }
    }
    return sum / pairs;
  }
}
