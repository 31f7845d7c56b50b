package io.ictus.training.network;

import static java.util.Objects.requireNonNull;

import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.ProfileSpec;
import java.util.List;

/**
 * Ictus's own network on profile frames. One encoder reads each derivation's last eight seconds,
 * attention pools across derivations, and a further layer combines the result with that of eight
 * seconds earlier. No weight depends on the derivations' names or number, so it runs on any scalp
 * montage.
 *
 * <p>Each temporal layer combines a second with one earlier second, twice as far back as in the
 * layer before. The network can therefore be computed in two ways with the same weights and the
 * same result: for every second of a sequence in training, or for the last second of a window when
 * it is served.
 */
record ProfileNet() implements Design {
  private static final int DERIVATION_LAYERS = 3;
  private static final int SECONDS = 1 << (DERIVATION_LAYERS + 1);
  private static final int WIDTH = 32;
  private static final int WIDE = 48;
  private static final double DROPOUT = 0.1;
  private static final int MASKED_LOGIT = -1000;
  private static final int CERTAIN_LOGIT = 20;

  /**
   * A level of about 4 microvolts. Above it, the network sees a derivation's level only relative to
   * the mean of all, so gain does not affect the result. Below it, the network also sees the
   * absolute level, which distinguishes EEG from an amplifier's own noise.
   */
  private static final double FAINT_LEVEL = -1.5;

  // The axes of every value, after the batch.
  private static final int DERIVATION = 1;
  private static final int SECOND = 2;
  private static final int FEATURE = 3;

  /** How a temporal layer selects the two seconds that it combines. */
  private enum Timing {
    /** Every second is computed, as training needs. */
    SEQUENCE {
      @Override
      Tensor earlier(Tensor x, int layer) {
        return x.delayed(SECOND, 1 << layer);
      }

      @Override
      Tensor later(Tensor x) {
        return x;
      }
    },

    /**
     * Each layer keeps every other second, which is all that the output for the last second depends
     * on.
     */
    WINDOW {
      @Override
      Tensor earlier(Tensor x, int layer) {
        return x.slice(SECOND, 0, x.size(SECOND), 2);
      }

      @Override
      Tensor later(Tensor x) {
        return x.slice(SECOND, 1, x.size(SECOND), 2);
      }
    };

    abstract Tensor earlier(Tensor x, int layer);

    abstract Tensor later(Tensor x);

    Tensor join(Tensor x, int layer) {
      return Tensor.concat(FEATURE, List.of(earlier(x, layer), later(x)))
          .denseEach(x.size(FEATURE));
    }
  }

  @Override
  public FrameSpec frame() {
    return new ProfileSpec(SECONDS);
  }

  @Override
  public double learningRate() {
    return 4e-3;
  }

  /** A strong decay keeps the network from overfitting to a few patients. */
  @Override
  public double weightDecay() {
    return 0.5;
  }

  @Override
  public Outputs apply(Tensor images, int classes) {
    Outputs outputs = compute(images, classes, Timing.WINDOW);
    Tensor shares = requireNonNull(outputs.derivations());
    int last = shares.size(SECOND) - 1;
    return new Outputs(
        outputs.logits().reshape(classes),
        shares.slice(SECOND, last, last + 1, 1).reshape(images.size(DERIVATION)));
  }

  /**
   * Takes measures by sequence, derivation, second and measure, and returns logits by sequence,
   * second and class.
   */
  Tensor applyToSequences(Tensor measures, int classes) {
    return compute(measures, classes, Timing.SEQUENCE)
        .logits()
        .reshape(measures.size(SECOND), classes);
  }

  private static Outputs compute(Tensor measures, int classes, Timing timing) {
    // The first measure is 1 where there is signal. Elsewhere every layer's result is held at zero,
    // which is also what a sequence has before its start.
    Tensor present = measures.head(FEATURE, 1);
    Tensor level = measures.slice(FEATURE, 1, 2, 1);
    Tensor aboveOthers = level.add(mean(level, present).scale(-1));
    Tensor faintness = level.shift(-FAINT_LEVEL).atMost(0);
    Tensor shapes = measures.slice(FEATURE, 2, measures.size(FEATURE), 1);
    Tensor x = Tensor.concat(FEATURE, List.of(aboveOthers, faintness, shapes));
    x = x.denseEach(WIDE).relu().denseEach(WIDTH).relu().mul(present);

    for (int layer = 0; layer < DERIVATION_LAYERS; layer++) {
      Tensor change = timing.join(x, layer);
      x = timing.later(x);
      present = timing.later(present);
      if (layer == 1) {
        change = change.add(mean(x, present).denseEach(WIDTH));
      }
      x = x.add(change.relu()).mul(present);
    }

    // Pool the derivations twice: by attention, and with equal weights.
    Tensor shares = softmaxOverDerivations(x.denseEach(1), present);
    x = Tensor.concat(FEATURE, List.of(x.mul(shares).sumOfPlanes(), mean(x, present)));
    x = x.dropout(DROPOUT).denseEach(WIDE).relu();

    Tensor any = present.sumOfPlanes().atMost(1);
    x = x.mul(any);
    x = timing.later(x).add(timing.join(x, DERIVATION_LAYERS).relu());
    any = timing.later(any);

    // Without signal in the newest second, the first class is certain.
    Tensor logits = x.dropout(DROPOUT).denseEach(classes);
    Tensor first = logits.head(FEATURE, 1).add(any.shift(-1).scale(-CERTAIN_LOGIT));
    return new Outputs(
        Tensor.concat(FEATURE, List.of(first, logits.slice(FEATURE, 1, classes, 1))), shares);
  }

  /** The mean over the derivations that have signal. */
  private static Tensor mean(Tensor x, Tensor present) {
    return x.mul(softmaxOverDerivations(present, present)).sumOfPlanes();
  }

  private static Tensor softmaxOverDerivations(Tensor logits, Tensor present) {
    return logits
        .add(present.shift(-1).scale(-MASKED_LOGIT))
        .transpose(0, 3, 2, 1)
        .softmax()
        .transpose(0, 3, 2, 1);
  }
}
