package io.ictus.signal.montage;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The names of electrodes and of common references, in upper case. */
final class Electrodes {
  static final String SCALP = "(?:FP|AF|F|FT|FC|T|C|TP|CP|P|PO|O)(?:Z|10|[1-9])";
  static final String EAR = "[AM][12]";

  private static final Pattern ON_SCALP = Pattern.compile(SCALP);
  private static final Pattern ON_HEAD = Pattern.compile(SCALP + "|" + EAR + "|0[12]");

  /** Linked ears, amplifiers' reference inputs, and the 2 of "(A1+A2)/2". */
  private static final Pattern REFERENCE_CODE =
      Pattern.compile("A1A2|A2A1|M1M2|M2M1|[AM]12|(REF|G|CS)\\d{1,2}|[IN]Z|0V|2");

  private static final List<String> REFERENCE_WORDS =
      List.of(
          ("REF REFERENCE AV AVE AVG AVR AVERAGE AVGREF AVREF AR CAR COM COMMON CMS GND ORG NOSE"
                  + " AA CLE LE LM LINKED LINKEDEARS EAR EARS MASTOID MASTOIDS")
              .split(" "));

  /** Old 10-20 names, and O1 and O2 as they are typed with a zero. */
  private static final Map<String, String> SYNONYMS =
      Map.of("T3", "T7", "T4", "T8", "T5", "P7", "T6", "P8", "01", "O1", "02", "O2");

  private Electrodes() {}

  static String modern(String name) {
    return SYNONYMS.getOrDefault(name, name);
  }

  static boolean isScalp(String name) {
    return ON_SCALP.matcher(name).matches();
  }

  /** Whether it names a scalp electrode, an ear or a mastoid. */
  static boolean isOnHead(String name) {
    return ON_HEAD.matcher(name).matches();
  }

  /** Whether the words name an electrode or a usual reference. The last of several may be cut. */
  static boolean isReference(List<String> words) {
    for (int w = 0; w < words.size(); w++) {
      String word = words.get(w);
      boolean mayBeCut = w == words.size() - 1 && (w > 0 || word.length() > 3);
      if (!isOnHead(word)
          && !REFERENCE_CODE.matcher(word).matches()
          && REFERENCE_WORDS.stream()
              .noneMatch(known -> mayBeCut ? known.startsWith(word) : known.equals(word))) {
        return false;
      }
    }
    return !words.isEmpty() && !words.get(0).equals("2");
  }
}
