package io.ictus.training.fit;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.training.example.ExampleSampler;
import io.ictus.training.example.Sequence;
import io.ictus.training.network.Network;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Weighted cross-entropy on every second of whole sequences, so that each label needs the
 * computation for one second and not for a whole window. A seizure-free second gets more weight the
 * higher the network scores it, and a seizure's first seconds get more weight than its later ones.
 */
final class SequenceObjective implements Objective {
  /**
   * A batch consists of two groups of sequences, each group with its own number of derivations.
   * These are the pairs of numbers.
   */
  private static final List<List<Integer>> DERIVATIONS =
      List.of(List.of(1, 14), List.of(2, 8), List.of(4, 18), List.of(2, 14));

  private static final int GROUP = 16;

  /**
   * Sequences with one or two derivations come in larger groups, and most of them are free of
   * seizures.
   */
  private static final int SPARSE_GROUP = 48;

  /**
   * Each sequence is used this many times, because composing it costs as much as training on it
   * eight times.
   */
  private static final int REPEATS = 5;

  private static final int MAX_GROUPS = 16;
  private static final double ICTAL_SHARE = 0.45;
  private static final double SPARSE_ICTAL_SHARE = 0.3;
  private static final float HARD_NEGATIVE_WEIGHT = 10;
  private static final int EARLY_SECONDS = 8;
  private static final float EARLY_WEIGHT = 2.5f;

  /**
   * The target probability of the ictal class, by label. It is never 0 or 1, because labelled
   * onsets and ends are uncertain.
   */
  private static final float[] TARGETS = {0.005f, 0.985f};

  /**
   * How many of the recipe's examples are used up by one group for each entry of {@link
   * #DERIVATIONS}.
   */
  private static final int EXAMPLES_PER_GROUP =
      DERIVATIONS.stream().flatMap(List::stream).mapToInt(SequenceObjective::groupSize).sum()
          * REPEATS
          * Sequence.SECONDS;

  private final ExampleSampler sampler;
  private final int groups;

  /** Makes rounds smaller if {@code examples} would not fill one of the full size. */
  SequenceObjective(ExampleSampler sampler, int examples) {
    this.sampler = sampler;
    groups = Math.min(MAX_GROUPS, (examples - 1) / EXAMPLES_PER_GROUP + 1);
  }

  @Override
  public int examplesPerRound() {
    return groups * EXAMPLES_PER_GROUP;
  }

  @Override
  public List<Batch> drawRound(SplittableRandom random) throws IOException {
    List<List<Sequence>> pools = new ArrayList<>();
    for (int derivations : DERIVATIONS.stream().flatMap(List::stream).toList()) {
      List<Sequence> pool = new ArrayList<>();
      double share = derivations <= Sequence.SPARSE ? SPARSE_ICTAL_SHARE : ICTAL_SHARE;
      while (pool.size() < groups * groupSize(derivations)) {
        pool.add(sampler.drawSequence(random.nextDouble() < share, derivations, random));
      }
      pools.add(pool);
    }
    List<Batch> batches = new ArrayList<>();
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      pools.forEach(pool -> Collections.shuffle(pool, new Random(random.nextLong())));
      for (int g = 0; g < groups; g++) {
        for (int p = 0; p < pools.size(); p += 2) {
          List<Sequence> one = group(pools.get(p), g);
          List<Sequence> other = group(pools.get(p + 1), g);
          batches.add(
              (network, scratch) -> loss(one, network, scratch).add(loss(other, network, scratch)));
        }
      }
    }
    return batches;
  }

  private static int groupSize(int derivations) {
    return derivations <= Sequence.SPARSE ? SPARSE_GROUP : GROUP;
  }

  private List<Sequence> group(List<Sequence> pool, int index) {
    int size = pool.size() / groups;
    return List.copyOf(pool.subList(index * size, (index + 1) * size));
  }

  private static NDArray loss(List<Sequence> group, Network network, NDManager scratch) {
    NDArray logOdds = network.sequenceLogits(unpack(group, scratch), true).logSoftmax(2);
    float[] scores = logOdds.toFloatArray();
    float[] factors = new float[scores.length];
    float share = -0.5f / (group.size() * Sequence.SECONDS);
    int at = 0;
    for (Sequence sequence : group) {
      int ictalSeconds = 0;
      for (int second = 0; second < Sequence.SECONDS; second++, at += 2) {
        int label = sequence.label(second);
        if (label != Sequence.UNLABELLED) {
          ictalSeconds += label;
          float weight =
              label == 0
                  ? 1 + HARD_NEGATIVE_WEIGHT * (float) Math.exp(scores[at + 1])
                  : ictalSeconds <= EARLY_SECONDS ? EARLY_WEIGHT : 1;
          factors[at] = share * weight * (1 - TARGETS[label]);
          factors[at + 1] = share * weight * TARGETS[label];
        }
      }
    }
    return logOdds.mul(scratch.create(factors, logOdds.getShape())).sum();
  }

  private static NDArray unpack(List<Sequence> group, NDManager scratch) {
    int size = group.get(0).measures().length;
    float[] values = new float[group.size() * size];
    for (int s = 0; s < group.size(); s++) {
      byte[] measures = group.get(s).measures();
      for (int i = 0; i < size; i++) {
        values[s * size + i] = measures[i] / (float) ProfileSpec.STEPS;
      }
    }
    return scratch.create(
        values,
        new Shape(
            group.size(), group.get(0).derivations(), Sequence.SECONDS, ProfileSpec.MEASURES));
  }
}
