package io.ictus.cli.options;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/** Checks of options that picocli cannot make. Each throws {@link InvalidInputException}. */
@API(status = INTERNAL)
public final class OptionChecks {
  private OptionChecks() {}

  /** Refuses a count outside its limits. A null value is an option that was not given. */
  public static void requireRange(String option, @Nullable Integer value, int least, int most) {
    if (value != null && (value < least || value > most)) {
      throw new InvalidInputException(
          "%s is %s to %s, not %s".formatted(option, least, most, value));
    }
  }

  /**
   * Refuses options that would have no effect in the way that a command was called.
   *
   * @param when completes the sentence "--option has no meaning ..."
   */
  public static void refuse(CommandSpec command, String when, String... options) {
    for (String option : options) {
      if (command.commandLine().getParseResult().hasMatchedOption(option)) {
        throw new InvalidInputException(option + " has no meaning " + when);
      }
    }
  }
}
