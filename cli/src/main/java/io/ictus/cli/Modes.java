package io.ictus.cli;

import io.ictus.signal.InvalidInputException;
import picocli.CommandLine.Model.CommandSpec;

/** For commands that work in several ways, so that no option is silently ignored. */
final class Modes {
  private Modes() {}

  /** Throws if any of the options was given. */
  static void refuse(CommandSpec command, String when, String... options) {
    for (String option : options) {
      if (command.commandLine().getParseResult().hasMatchedOption(option)) {
        throw new InvalidInputException(option + " has no meaning " + when);
      }
    }
  }
}
