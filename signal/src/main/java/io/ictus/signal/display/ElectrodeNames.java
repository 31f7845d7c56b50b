package io.ictus.signal.display;

import io.ictus.signal.display.Trace.Side;
import io.ictus.signal.montage.ChannelLabel;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How clinicians write electrodes, and what a name tells of the side. */
final class ElectrodeNames {
  private static final Pattern FRONTOPOLAR = Pattern.compile("\\bFP(?=[12Zz]\\b)");
  private static final Pattern MIDLINE = Pattern.compile("\\b(Fp|AF|F|FC|C|CP|P|PO|O)Z\\b");

  private ElectrodeNames() {}

  /** Turns "FP1-FZ" into "Fp1-Fz". */
  static String clinical(String label) {
    return MIDLINE.matcher(FRONTOPOLAR.matcher(label).replaceAll("Fp")).replaceAll("$1z");
  }

  static boolean isScalp(String electrode) {
    return new ChannelLabel(electrode, electrode).isScalp();
  }

  /** The side of a scalp electrode. Odd numbers are on the left. */
  static Side side(String electrode) {
    char last = electrode.charAt(electrode.length() - 1);
    return last == 'Z' ? Side.MIDLINE : (last - '0') % 2 == 1 ? Side.LEFT : Side.RIGHT;
  }

  /** The side of a derivation. Ends that are off the scalp or on the midline do not decide it. */
  static @Nullable Side side(ChannelLabel label) {
    Side one = label.isScalp() ? side(label.electrode()) : null;
    Side other = isScalp(label.reference()) ? side(label.reference()) : null;
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    return one == Side.MIDLINE ? other : other == Side.MIDLINE || other == one ? one : null;
  }
}
