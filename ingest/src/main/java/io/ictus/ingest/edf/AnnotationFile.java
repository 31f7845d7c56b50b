package io.ictus.ingest.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.OutputFile;
import io.ictus.ingest.read.Annotation;
import io.ictus.signal.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Writes an EDF+ file of annotations and no signals, which a viewer lays over their recording. The
 * header names no patient.
 */
@API(status = INTERNAL)
public final class AnnotationFile {
  private static final String EQUIPMENT = "Ictus-findings";
  private static final int HEADER_BYTES = 2 * EdfHeader.BLOCK_BYTES;
  private static final int MAX_RECORD_BYTES = 61_440;

  /** At three bytes each, these fit the 512 bytes of a text that EDFlib keeps. */
  private static final int MAX_CHARACTERS = 160;

  /** EDF+ gives this date to a recording whose own is unknown. */
  private static final LocalDate UNKNOWN_DAY = LocalDate.of(1985, 1, 1);

  private AnnotationFile() {}

  /** Whether a file is one that this class wrote. One that cannot be read is not. */
  public static boolean isOne(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(HEADER_BYTES), ISO_8859_1)
          .matches(
              "(?s).{88}Startdate \\S+ X X %s .*(?<=^.{252})1   EDF Annotations .*"
                  .formatted(EQUIPMENT));
    } catch (IOException e) {
      return false;
    }
  }

  /** Refuses a path that holds anything but an earlier file of this kind. */
  public static void requireReplaceable(Path file) {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !isOne(file)) {
      throw new InvalidInputException(
          file + " exists and is not a file of Ictus's annotations; choose another folder");
    }
  }

  /**
   * Writes the file, or replaces an earlier one.
   *
   * @param start the time of the recording's first sample, or null if it is unknown
   * @param title marks that sample, since EDF+ asks a record without signals what it starts with
   * @param annotations timed from that sample, in any order
   */
  public static void write(
      Path file,
      @Nullable LocalDateTime start,
      boolean simulated,
      String title,
      List<Annotation> annotations)
      throws IOException {
    requireReplaceable(file);
    // The header holds whole seconds, and every time in the file counts from there.
    double fraction = start == null ? 0 : start.get(ChronoField.MICRO_OF_SECOND) / 1e6;
    List<ByteArrayOutputStream> records = new ArrayList<>(List.of(newRecord(fraction, title)));
    for (Annotation annotation :
        annotations.stream().sorted(Comparator.comparing(Annotation::onsetSeconds)).toList()) {
      byte[] list = list(annotation, fraction);
      if (records.get(records.size() - 1).size() + list.length > MAX_RECORD_BYTES) {
        records.add(newRecord(fraction, title + ", part " + (records.size() + 1)));
      }
      records.get(records.size() - 1).writeBytes(list);
    }
    int samples =
        (records.stream().mapToInt(ByteArrayOutputStream::size).max().orElseThrow() + 1) / 2;
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    all.writeBytes(header(start, simulated, records.size(), samples));
    records.forEach(one -> all.writeBytes(Arrays.copyOf(one.toByteArray(), 2 * samples)));
    OutputFile.write(file, all.toByteArray());
  }

  private static ByteArrayOutputStream newRecord(double onset, String title) {
    ByteArrayOutputStream record = new ByteArrayOutputStream();
    record.writeBytes(("+" + decimal(onset) + "\24\24" + text(title) + "\24\0").getBytes(UTF_8));
    return record;
  }

  private static byte[] list(Annotation annotation, double offset) {
    String onset = decimal(annotation.onsetSeconds() + offset);
    Double duration = annotation.durationSeconds();
    return ((onset.startsWith("-") ? onset : "+" + onset)
            + (duration == null ? "" : "\25" + decimal(duration))
            + "\24"
            + text(annotation.text())
            + "\24\0")
        .getBytes(UTF_8);
  }

  /** Control characters would end the list, and MNE takes "@@" for the start of a channel. */
  private static String text(String text) {
    String plain = text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}\\x{10000}-\\x{10FFFF}]|@(?=@)", "_");
    return plain.length() <= MAX_CHARACTERS
        ? plain
        : plain.substring(0, MAX_CHARACTERS - 3) + "...";
  }

  private static String decimal(double seconds) {
    return BigDecimal.valueOf(seconds)
        .setScale(6, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  private static byte[] header(
      @Nullable LocalDateTime start, boolean simulated, int records, int samples) {
    LocalDateTime time = start == null ? UNKNOWN_DAY.atStartOfDay() : start;
    boolean dated = start != null && time.getYear() >= 1 && time.getYear() <= 9999;
    time = dated ? time : time.with(UNKNOWN_DAY);
    String day = dated ? format("dd-MMM-yyyy", time).toUpperCase(Locale.ROOT) : "X";
    return (EdfPlan.field(0, 8)
            + EdfPlan.field(simulated ? "X X X SIMULATED" : "X X X X", 80)
            + EdfPlan.field("Startdate " + day + " X X " + EQUIPMENT, 80)
            + format("dd.MM.yyHH.mm.ss", time)
            + EdfPlan.field(HEADER_BYTES, 8)
            + EdfPlan.field("EDF+C", 44)
            + EdfPlan.field(records, 8)
            // A record without signals has no duration.
            + EdfPlan.field(0, 8)
            + EdfPlan.field(1, 4)
            + EdfPlan.field("EDF Annotations", 16 + 80 + 8)
            + EdfPlan.field(-1, 8)
            + EdfPlan.field(1, 8)
            + EdfPlan.field(Short.MIN_VALUE, 8)
            + EdfPlan.field(Short.MAX_VALUE, 8 + 80)
            + EdfPlan.field(samples, 8 + 32))
        .getBytes(US_ASCII);
  }

  private static String format(String pattern, LocalDateTime time) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time);
  }
}
