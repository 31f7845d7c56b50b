package io.ictus.training.fit;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.training.network.Architecture;
import io.ictus.training.network.Preset;

/**
 * How one network is trained. The same recipe and recordings give the same weights on one machine.
 *
 * @param examples how many windows it is shown
 */
public record Recipe(Architecture architecture, Preset preset, int examples, int seed) {
  /** Normalisation's running statistics mean nothing before about 80 batches. */
  public static final int MIN_EXAMPLES = 3072;

  public Recipe {
    if (examples < MIN_EXAMPLES) {
      throw new InvalidInputException(
          "a network needs at least " + MIN_EXAMPLES + " examples, not " + examples);
    }
  }

  public FrameSpec frame() {
    return architecture.frame(preset);
  }
}
