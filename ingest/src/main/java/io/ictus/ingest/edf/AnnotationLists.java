package io.ictus.ingest.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ictus.ingest.read.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the text of an EDF+ annotation signal. */
final class AnnotationLists {
  private static final char SEPARATOR = 20;
  private static final Pattern TIMING =
      Pattern.compile("([-+]\\d{1,12}(?:\\.\\d*)?)(?:\u0015(\\d{1,12}(?:\\.\\d*)?))?");

  /** Some writers leave out the sign, pad with spaces, or use a decimal comma. */
  private static final Pattern STAMP =
      Pattern.compile("[\0 ]*([-+]?\\d{1,12}(?:[.,]\\d*)?) *[\u0014\u0015]");

  private AnnotationLists() {}

  /** Reads a record's own time from the start of its first annotation signal, or returns NaN. */
  static double stamp(byte[] bytes) {
    Matcher stamp = STAMP.matcher(new String(bytes, ISO_8859_1));
    return stamp.lookingAt() ? Double.parseDouble(stamp.group(1).replace(',', '.')) : Double.NaN;
  }

  /**
   * Reads the time-stamped annotation lists in one record of an annotation signal. A list without
   * text, such as the one that gives the record's own time, yields an annotation with empty text.
   *
   * @param malformed is run for each list that cannot be read
   */
  static List<Annotation> parse(byte[] bytes, int from, int to, Runnable malformed) {
    List<Annotation> found = new ArrayList<>();
    int start = from;
    for (int i = from; i <= to; i++) {
      if (i == to || bytes[i] == 0) {
        if (i > start) {
          String[] fields =
              EdfHeader.text(bytes, start, i - start).split(String.valueOf(SEPARATOR), -1);
          Matcher timing = TIMING.matcher(fields[0]);
          if (timing.matches()) {
            double onset = Double.parseDouble(timing.group(1));
            Double duration = timing.group(2) == null ? null : Double.valueOf(timing.group(2));
            for (int f = 1; f < Math.max(2, fields.length); f++) {
              found.add(new Annotation(onset, duration, f < fields.length ? fields[f] : ""));
            }
          } else {
            malformed.run();
          }
        }
        start = i + 1;
      }
    }
    return found;
  }
}
