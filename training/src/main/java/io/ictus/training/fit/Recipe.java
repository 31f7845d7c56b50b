package io.ictus.training.fit;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.training.network.Architecture;
import io.ictus.training.network.Network;
import io.ictus.training.network.Preset;
import org.apiguardian.api.API;

/**
 * How one network is trained. The same recipe and recordings give the same weights on one machine.
 *
 * @param examples how many windows it is trained on
 * @param frame the images that it takes
 */
@API(status = INTERNAL)
public record Recipe(
    Architecture architecture, Preset preset, int examples, int seed, FrameSpec frame) {
  /** The running statistics of batch normalisation are not usable before about 80 batches. */
  public static final int MIN_EXAMPLES = 3072;

  public Recipe {
    checkExamples(examples);
  }

  public static void checkExamples(int examples) {
    if (examples < MIN_EXAMPLES) {
      throw new InvalidInputException(
          "a network needs at least " + MIN_EXAMPLES + " examples, not " + examples);
    }
  }

  /** Creates a recipe with the architecture's default frame. */
  public Recipe(Architecture architecture, Preset preset, int examples, int seed) {
    this(architecture, preset, examples, seed, architecture.frame(preset));
  }

  /** Creates the untrained network. */
  public Network newNetwork(int classes) {
    return new Network(architecture, preset, frame, classes, seed);
  }
}
