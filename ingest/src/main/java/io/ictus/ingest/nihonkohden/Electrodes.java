package io.ictus.ingest.nihonkohden;

import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.Warnings;
import io.ictus.ingest.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The name and scale of each input of the amplifier, which a .EEG file refers to by a code. */
final class Electrodes {
  private static final List<String> DEFAULT_NAMES =
      List.of(
          "Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz E PG1 PG2 A1 A2 T1 T2"
              .split(" ", -1));
  private static final Pattern ENTRY = Pattern.compile("(\\d{1,5})\\s*=(.*)");
  private static final double MICROVOLTS_PER_STEP = 3200.0 / 32_768;
  private static final double DC_MILLIVOLTS_PER_STEP = 12_002.9 / 32_768;

  private final Map<Integer, String> names = new HashMap<>();
  private final Warnings warnings;

  /** Reads the names in a .21E file, if there is one. */
  Electrodes(Optional<Path> file, Warnings warnings) throws IOException {
    this.warnings = warnings;
    String section = "";
    for (String line : file.isEmpty() ? List.<String>of() : TextFile.lines(file.get())) {
      Matcher entry = ENTRY.matcher(line.strip());
      if (line.strip().startsWith("[")) {
        section = line.strip().toUpperCase(Locale.ROOT);
      } else if (entry.matches() && !entry.group(2).isBlank()) {
        int code = Integer.parseInt(entry.group(1));
        if (section.equals("[ELECTRODE]")) {
          names.put(code, entry.group(2).strip());
        } else if (section.equals("[REFERENCE]")) {
          names.putIfAbsent(code, entry.group(2).strip());
        }
      }
    }
    if (names.isEmpty()) {
      warnings.add(
          "no .21E file beside it names the electrodes, so they get the amplifier's default labels, which may be wrong even in their side; keep or zip the .21E with the .EEG");
    }
  }

  /** Names that start with a dollar sign belong to the amplifier's reference lines. */
  Signal signal(int code, double rateHz) {
    String label = names.get(code);
    if (label == null && code < DEFAULT_NAMES.size()) {
      label = DEFAULT_NAMES.get(code);
      if (!names.isEmpty()) {
        warnings.add("the .21E file does not name every electrode, so some get default labels");
      }
    }
    boolean reference = label != null && label.startsWith("$");
    return new Signal(label, rateHz, isDc(code) ? "mV" : "uV", !isDc(code) && !reference);
  }

  /** The size of one step, in the unit of the input's signal. The hardware fixes it. */
  static double scale(int code) {
    return isDc(code) ? DC_MILLIVOLTS_PER_STEP : MICROVOLTS_PER_STEP;
  }

  private static boolean isDc(int code) {
    return (code >= 42 && code <= 73) || code == 76 || code == 77;
  }
}
