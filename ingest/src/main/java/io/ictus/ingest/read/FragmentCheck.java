package io.ictus.ingest.read;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;

/**
 * Reports signal that lies in pieces too short to score. A window needs a whole second without a
 * gap, and where there is none, not even a NO_SIGNAL alert can be raised.
 */
final class FragmentCheck {
  /** Less than this may be only the edges of an ordinary gap, or a very short file. */
  private static final double LEAST_REPORTED_SECONDS = 2;

  private final double rateHz;
  private final Warnings warnings;
  private long pieceStart;
  private long pieceEnd;
  private long fragmentSamples;
  private boolean anyWholeSecond;

  FragmentCheck(double rateHz, Warnings warnings) {
    this.rateHz = rateHz;
    this.warnings = warnings;
  }

  void add(Samples block) {
    if (block.first() > pieceEnd) {
      endPiece();
      pieceStart = block.first();
    }
    pieceEnd = block.end();
  }

  /**
   * Throws {@link InvalidInputException} if nothing could be scored, which must not pass for calm
   * EEG.
   */
  void finish() {
    endPiece();
    if (!anyWholeSecond && fragmentSamples >= LEAST_REPORTED_SECONDS * rateHz) {
      throw new InvalidInputException(
          "nothing can be scored, since it has a gap in every second; `ictus inspect` lists the gaps");
    }
  }

  private void endPiece() {
    if (Math.floor(pieceEnd / rateHz) > Math.ceil(pieceStart / rateHz)) {
      anyWholeSecond = true;
    } else {
      fragmentSamples += pieceEnd - pieceStart;
    }
    pieceStart = pieceEnd;
    if (fragmentSamples >= LEAST_REPORTED_SECONDS * rateHz) {
      warnings.add("some of the signal is not scored, since it has a gap in every second");
    }
  }
}
