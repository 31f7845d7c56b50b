package io.ictus.cli.detect;

import static java.util.Objects.requireNonNull;

import io.ictus.signal.InvalidInputException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Gives each recording an output file of its own. */
final class OutputTree {
  private final Map<Path, Path> targets = new HashMap<>();
  private final Map<Path, Path> recordings = new HashMap<>();

  /** Refuses a target that another recording has. */
  void add(Path recording, Path target) {
    Path rival = recordings.put(target, recording);
    if (rival != null) {
      throw new InvalidInputException(
          "%s and %s would both be written to %s; give a folder above both, or run them apart"
              .formatted(rival, recording, target));
    }
    targets.put(recording, target);
  }

  Path get(Path recording) {
    return requireNonNull(targets.get(recording));
  }
}
