package io.ictus.cli.options;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.cli.terminal.Formats;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.signal.montage.Derivation;
import io.ictus.signal.montage.Montage;
import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * How many of a source's derivations a model scores.
 *
 * @param standardPairs how many of them are pairs of the double banana
 */
@API(status = INTERNAL)
public record Coverage(int derivations, int standardPairs) {
  /** For derivations that are all standard pairs. */
  public Coverage(int derivations) {
    this(derivations, derivations);
  }

  /** Counts the derivations that the default model would score. */
  public static Coverage of(List<String> labels) {
    return count(Montage.resolve(labels).scalpDerivations());
  }

  /** Counts those of a model that takes these frames and has accepted the source. */
  public static Coverage of(List<String> labels, List<FrameSpec> frames) {
    if (frames.stream().anyMatch(ProfileSpec.class::isInstance)) {
      return of(labels);
    }
    boolean one =
        frames.stream().allMatch(f -> f instanceof ChannelSpec spec && spec.channel() != null);
    return one ? new Coverage(1, 0) : count(Montage.resolve(labels).derivations());
  }

  private static Coverage count(List<Derivation> scored) {
    return new Coverage(
        scored.size(),
        (int)
            scored.stream().map(Derivation::name).filter(Montage.DOUBLE_BANANA::contains).count());
  }

  /** What the user must know, if there are none or few. */
  public Optional<String> warning() {
    if (derivations == 0) {
      return Optional.of(
          "no pair of neighbouring 10-20 electrodes, nor another scalp derivation; the default model cannot score this EEG unless --channel-map names some");
    }
    return Montage.areFew(derivations)
        ? Optional.of(
            "only "
                + Formats.count(derivations, "derivation")
                + " scored"
                + (standardPairs == 0 ? "" : " (" + standardPairs + " of 18 standard pairs)")
                + "; with so few, expect more missed seizures and more false alerts")
        : Optional.empty();
  }

  /** One line about a source that is about to be scored. */
  public String describe() {
    return warning()
        .map(warning -> "warning: " + warning)
        .orElse(Formats.count(derivations, "derivation") + " scored");
  }
}
