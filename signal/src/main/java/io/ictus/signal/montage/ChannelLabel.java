package io.ictus.signal.montage;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * A channel's label, parsed into the electrode and the reference between which it is measured.
 *
 * @param electrode in upper case, with old 10-20 names replaced by new ones
 * @param reference another electrode or a common reference; {@code REF} where the label names none
 */
@API(status = INTERNAL)
public record ChannelLabel(String electrode, String reference) {
  private static final String UNNAMED_REFERENCE = "REF";
  private static final Pattern DECORATION = Pattern.compile("^(EEG|POL|RAW)[ _:-]*(?=\\w)|[. ]+$");
  private static final Pattern SCALP =
      Pattern.compile("(FP|AF|F|FT|FC|T|C|TP|CP|P|PO|O)(Z|[1-9]|10)");
  private static final Pattern EAR = Pattern.compile("[AM][12]");
  private static final Pattern OTHER_SIGNAL =
      Pattern.compile(
          "(ECG|EKG|EOG|EMG|LOC|ROC|VNS|RESP|SPO2|SAO2|PLETH|PULSE|PHOTIC|STATUS|TRIG|MARKER|EVENT|TEMP|ACC|GYRO|PPG).*|.*AUX.*|(HR|MK|DC)[0-9]*|([-.]+[0-9]*)?");
  private static final Map<String, String> SYNONYMS =
      Map.of("T3", "T7", "T4", "T8", "T5", "P7", "T6", "P8", "01", "O1", "02", "O2");

  /** Reads labels such as {@code FP1-F7}, {@code EEG T3-Ref} and {@code Cz..}. */
  public static ChannelLabel parse(String label) {
    String[] parts = bare(label).split("-", 3);
    return new ChannelLabel(
        canonical(parts[0]),
        parts.length > 1 && !parts[1].isBlank() ? canonical(parts[1]) : UNNAMED_REFERENCE);
  }

  /** False for placeholders and for signals known not to be EEG, such as ECG. */
  public static boolean mayBeEeg(String label) {
    return !OTHER_SIGNAL.matcher(bare(label)).matches();
  }

  /** Whether the electrode has a 10-20 or 10-10 name. */
  public boolean isScalp() {
    return SCALP.matcher(electrode).matches();
  }

  /**
   * Whether one end is a scalp electrode, and the other is a different scalp electrode, an ear or a
   * mastoid.
   */
  boolean isBipolar() {
    List<String> places = ends().stream().filter(end -> !EAR.matcher(end).matches()).toList();
    return ends().size() == 2
        && !places.isEmpty()
        && places.stream().allMatch(SCALP.asMatchPredicate());
  }

  /** Its electrode and its reference, in no order. */
  Set<String> ends() {
    return Set.copyOf(List.of(electrode, reference));
  }

  private static String bare(String label) {
    return DECORATION.matcher(label.strip().toUpperCase(Locale.ROOT)).replaceAll("");
  }

  private static String canonical(String name) {
    return SYNONYMS.getOrDefault(name.strip(), name.strip());
  }
}
