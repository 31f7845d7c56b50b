package io.ictus.ingest.read;

import io.ictus.signal.display.OtherSamples;
import io.ictus.signal.display.Trace;
import io.ictus.signal.montage.ChannelLabel;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A signal that is shown and never scored.
 *
 * @param index its position among all the signals of the source
 * @param scale turns its values into the unit that is shown
 */
record OtherSignal(int index, OtherSamples.Channel shown, double rateHz, double scale) {
  private static final int MAX_TEXT_LENGTH = 64;

  /** These are no voltages, though a source often gives all its channels the unit of its EEG. */
  private static final Pattern LEVEL =
      Pattern.compile(
          "(?i)(?<![A-Z])(S[PA]O2|(ET)?CO2|PULSE|HR|TEMP|STATUS|TRIG(GER)?|MK|MARKER|EVENTS?)(?![A-Z])");

  /**
   * Returns empty for a signal that is faulty, is a placeholder, or was left out by the user.
   *
   * @param givenUnit the user's correction of the source's unit of voltage
   */
  static Optional<OtherSignal> of(
      int index, String label, Signal signal, @Nullable String givenUnit) {
    if (signal.fault() != null || !(signal.rateHz() > 0) || ChannelLabel.isPlaceholder(label)) {
      return Optional.empty();
    }
    String unit = signal.unit().strip();
    OptionalDouble microvolts = Units.microvoltsPer(unit);
    if (LEVEL.matcher(label).find()) {
      unit = microvolts.isPresent() ? "" : unit;
      microvolts = OptionalDouble.empty();
    } else if (givenUnit != null && (microvolts.isPresent() || unit.isEmpty())) {
      microvolts = Units.microvoltsPer(givenUnit);
    }
    return Optional.of(
        new OtherSignal(
            index,
            new OtherSamples.Channel(
                shortened(label), microvolts.isPresent() ? Trace.MICROVOLTS : shortened(unit)),
            signal.rateHz(),
            microvolts.orElse(1)));
  }

  boolean isEcg() {
    return ChannelLabel.isEcg(shown.label());
  }

  private static String shortened(String text) {
    String plain = text.replaceAll("\\p{Cntrl}", " ").strip();
    return plain.substring(0, Math.min(plain.length(), MAX_TEXT_LENGTH));
  }
}
