package io.ictus.signal.montage;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * A channel's label, parsed into the electrode and the reference between which it is measured. One
 * label cannot show whether {@code C3} is a numbered contact; {@link SourceLabels} decides that.
 *
 * @param electrode in upper case, with old 10-20 names replaced by new ones
 * @param reference another electrode or a common reference; {@code REF} where the label names none
 */
@API(status = INTERNAL)
public record ChannelLabel(String electrode, String reference) {
  private static final Pattern OTHER_SIGNAL =
      Pattern.compile(
          "(ECG|EKG|EOG|EMG|LOC|ROC|VNS|RESP|SPO2|SAO2|PLETH|PULSE|PHOTIC|STATUS|TRIG|MARKER|EVENT|TEMP|ACC|GYRO|PPG).*|.*AUX.*|(HR|MK|DC)[0-9]*|([-.]+[0-9]*)?");

  private static final Pattern ECG = Pattern.compile("(?i)(?<![A-Z])E[CK]G");

  /** Reads labels such as {@code FP1-F7}, {@code EEG T3-Ref}, {@code F3:M2} and {@code Cz..}. */
  public static ChannelLabel parse(String label) {
    return LabelGrammar.split(LabelGrammar.withoutNumber(LabelGrammar.bare(label))).modern();
  }

  /** False for placeholders and for signals known not to be EEG, such as ECG. */
  public static boolean mayBeEeg(String label) {
    return !OTHER_SIGNAL.matcher(LabelGrammar.withoutNumber(LabelGrammar.bare(label))).matches();
  }

  /** Whether the label stands for no channel, as "-" does. */
  public static boolean isPlaceholder(String label) {
    return LabelGrammar.bare(label).matches("([-.]+[0-9]*)?");
  }

  /** Whether the label is that of an electrocardiogram. */
  public static boolean isEcg(String label) {
    return ECG.matcher(label).find();
  }

  /** Whether the electrode has a 10-20 or 10-10 name. */
  public boolean isScalp() {
    return Electrodes.isScalp(electrode);
  }

  /** Whether the electrode is on the scalp, an ear or a mastoid. */
  public boolean isOnHead() {
    return Electrodes.isOnHead(electrode);
  }

  /** Whether the label says more of its reference than that there is one. */
  public boolean namesReference() {
    return !reference.equals(LabelGrammar.UNNAMED_REFERENCE);
  }

  /** Whether the reference is an electrode or a usual common reference, such as linked ears. */
  public boolean hasKnownReference() {
    return Electrodes.isReference(List.of(reference.split(" ", -1)));
  }

  /**
   * Whether one end is a scalp electrode, and the other is a different scalp electrode, an ear or a
   * mastoid.
   */
  boolean isBipolar() {
    return ends().size() == 2
        && ends().stream().allMatch(Electrodes::isOnHead)
        && ends().stream().anyMatch(Electrodes::isScalp);
  }

  /** Its electrode and its reference, in no order. */
  Set<String> ends() {
    return Set.copyOf(List.of(electrode, reference));
  }

  /** The same label with old 10-20 names replaced by new ones. */
  ChannelLabel modern() {
    return new ChannelLabel(Electrodes.modern(electrode), Electrodes.modern(reference));
  }
}
