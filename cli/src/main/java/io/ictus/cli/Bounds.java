package io.ictus.cli;

import io.ictus.signal.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** The limits of options that count something. */
final class Bounds {
  private Bounds() {}

  /** Null stands for an option that was not given. */
  static void require(String option, @Nullable Integer value, int least, int most) {
    if (value != null && (value < least || value > most)) {
      throw new InvalidInputException(
          "%s is %s to %s, not %s".formatted(option, least, most, value));
    }
  }
}
