package io.ictus.signal.montage;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the amplifier's inputs in labels such as BioSemi's "A1_Fp1" to "B32-O2". One such label
 * could be an ear against an electrode, so only a whole source shows what they are.
 */
final class InputNames {
  private static final Pattern INPUT_FIRST =
      Pattern.compile("(?<input>(?<bank>[A-Z])\\d{1,3})[-_:/. ]{1,3}(?<rest>[A-Z].*)");

  private static final int LEAST_ELECTRODES = 3;

  private InputNames() {}

  /** Returns bare labels without their inputs, or as they are if they do not start with inputs. */
  static List<String> without(List<String> bare) {
    List<Matcher> matches =
        bare.stream().map(INPUT_FIRST::matcher).filter(Matcher::matches).toList();
    // Pairs of electrodes, steps along a shaft and repeats of one reference do not count.
    List<String> named =
        matches.stream()
            .filter(match -> !Electrodes.isOnHead(match.group("input")))
            .filter(match -> !match.group("rest").matches(match.group("bank") + "\\d+"))
            .map(match -> match.group("rest"))
            .distinct()
            .toList();
    long electrodes = named.stream().filter(rest -> LabelGrammar.split(rest).isScalp()).count();
    return electrodes >= LEAST_ELECTRODES && 2 * named.size() > matches.size()
        ? bare.stream().map(InputNames::afterInput).toList()
        : bare;
  }

  private static String afterInput(String label) {
    Matcher match = INPUT_FIRST.matcher(label);
    return match.matches() ? LabelGrammar.bare(match.group("rest")) : label;
  }
}
