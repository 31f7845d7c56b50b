package io.ictus.cli.ingest;

import io.ictus.cli.options.Coverage;
import io.ictus.ingest.edf.EdfFollower;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.Selection;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.model.Ward;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a recorder's file that cannot be scored. A session that is never scored raises no alert,
 * so such a file must not take the place of a session that would raise NO_SIGNAL.
 */
final class FileCheck {
  private final String bed;
  private final ReadOptions options;

  /** Null where a service does the scoring, with a model that is unknown here. */
  private @Nullable Ward ward;

  private boolean hadScalpDerivations;

  FileCheck(String bed, ReadOptions options) {
    this.bed = bed;
    this.options = options;
  }

  /** Checks with these models from now on, beginning with the recorder's file if it has one. */
  void use(Ward loaded, EdfFollower recorder) {
    ward = loaded;
    try {
      if (recorder.hasFile()) {
        checkFirst(recorder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Checks the file with which a session begins. */
  void checkFirst(EdfFollower recorder) {
    InvalidInputException.check(recorder.file(), () -> checkLater(recorder));
    hadScalpDerivations = Coverage.of(formatOf(recorder).channels()).derivations() > 0;
  }

  /** An unknown model is taken to need scalp derivations if the session before had some. */
  void checkLater(SignalReader file) {
    SignalFormat format = formatOf(file);
    Coverage coverage = Coverage.of(format.channels());
    if (ward != null) {
      ward.check(bed, format);
    } else if (hadScalpDerivations && coverage.derivations() == 0) {
      throw new InvalidInputException(coverage.warning().orElseThrow());
    }
  }

  SignalFormat formatOf(SignalReader file) {
    return new Selection(file.signals(), options, new Warnings()).format();
  }
}
