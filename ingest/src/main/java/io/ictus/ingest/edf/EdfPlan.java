package io.ictus.ingest.edf;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Annotation;
import io.ictus.signal.SignalFormat;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The header and annotations of an EDF+ file that is to be written. The header names no patient.
 *
 * @param samples how many samples each channel will have, or -1 if that is not known yet
 * @param ranges the range that each channel's 16 bits span; values outside it are clipped
 * @param annotations at most one for each second, of up to 60 characters
 */
@API(status = INTERNAL)
public record EdfPlan(
    SignalFormat format,
    long samples,
    LocalDateTime start,
    boolean simulated,
    List<Range> ranges,
    List<Annotation> annotations) {
  static final int DIGITAL_MAX = 32_760;
  static final int ANNOTATION_BYTES = 128;
  static final int RECORD_COUNT_POSITION = 236;

  /**
   * A channel's physical range, in whole microvolts so that it fits the header's eight characters.
   */
  public record Range(int low, int high) {
    private static final int LIMIT = 9_999_998;

    /** A range that holds both values with a small margin, as far as the header's fields allow. */
    public static Range around(double low, double high) {
      return new Range(
          (int) Math.max(-LIMIT, Math.min(LIMIT, low)) - 1,
          (int) Math.max(-LIMIT, Math.min(LIMIT, high)) + 1);
    }
  }

  /**
   * The samples of one channel in a record, which lasts about a second. Samples after the last
   * whole record are left out.
   */
  int recordLength() {
    return (int) Math.round(format.rateHz());
  }

  BigDecimal recordSeconds() {
    return BigDecimal.valueOf(recordLength() / format.rateHz())
        .setScale(6, RoundingMode.HALF_EVEN)
        .stripTrailingZeros();
  }

  /** The duration of the file, which is 0 if the samples do not fill a record. */
  public double seconds() {
    long records = samples / recordLength();
    return records * recordSeconds().doubleValue();
  }

  byte[] header() {
    int n = format.channels().size();
    String day =
        DateTimeFormatter.ofPattern("dd-MMM-yyyy", Locale.ENGLISH)
            .format(start)
            .toUpperCase(Locale.ROOT);
    return (field(0, 8)
            + field(simulated ? "X X X SIMULATED" : "X X X X", 80)
            + field(
                "Startdate " + day + " X X " + (simulated ? EdfHeader.SIMULATOR_EQUIPMENT : "X"),
                80)
            + DateTimeFormatter.ofPattern("dd.MM.yyHH.mm.ss", Locale.ROOT).format(start)
            + field((n + 2) * EdfHeader.BLOCK_BYTES, 8)
            + field("EDF+C", 44)
            + field(samples < 0 ? -1 : samples / recordLength(), 8)
            + field(recordSeconds().toPlainString(), 8)
            + field(n + 1, 4)
            + column(
                c -> format.channels().get(c).replace("EDF Annotations", "EDF_Annotations"),
                "EDF Annotations",
                16)
            + column(c -> "", "", 80)
            + column(c -> "uV", "", 8)
            + column(c -> ranges.get(c).low(), -1, 8)
            + column(c -> ranges.get(c).high(), 1, 8)
            + column(c -> -DIGITAL_MAX, Short.MIN_VALUE, 8)
            + column(c -> DIGITAL_MAX, Short.MAX_VALUE, 8)
            + column(c -> "", "", 80)
            + column(c -> recordLength(), ANNOTATION_BYTES / Short.BYTES, 8)
            + column(c -> "", "", 32))
        .getBytes(US_ASCII);
  }

  /** Pads or cuts a value to a field's width. The standard allows only printable ASCII. */
  static String field(Object value, int width) {
    return (value.toString().replaceAll("[^ -~]", "_") + " ".repeat(width)).substring(0, width);
  }

  private String column(IntFunction<Object> ofChannel, Object ofAnnotations, int width) {
    return Stream.concat(
            IntStream.range(0, format.channels().size()).mapToObj(ofChannel),
            Stream.of(ofAnnotations))
        .map(value -> field(value, width))
        .collect(Collectors.joining());
  }
}
