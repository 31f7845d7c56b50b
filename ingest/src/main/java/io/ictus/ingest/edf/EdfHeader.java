package io.ictus.ingest.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.ingest.read.PatientKey;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file's header, checked against the file's length.
 *
 * @param start to the second; null where the header's date is invalid
 * @param records how many whole data records the file holds
 * @param discontinuous whether the file is EDF+D, whose records may have gaps between them
 * @param simulated whether Ictus's simulator wrote the file
 */
record EdfHeader(
    @Nullable LocalDateTime start,
    int bytesPerSample,
    long records,
    double recordSeconds,
    int recordBytes,
    boolean discontinuous,
    boolean simulated,
    PatientKey patient,
    List<EdfSignal> signals,
    List<String> warnings) {
  static final int BLOCK_BYTES = 256;
  static final String SIMULATOR_EQUIPMENT = "Ictus-simulator";

  private static final int MAX_RECORD_BYTES = 64 << 20;
  private static final int MAX_RECORD_SECONDS = 86_400;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?");
  private static final Pattern DATE_TIME =
      Pattern.compile("\\D?(\\d\\d?)\\D\\D?".repeat(2) + "(\\d\\d?)");

  /** Reads the header from the start of a file of {@code fileBytes}. */
  static EdfHeader read(InputStream in, long fileBytes) throws IOException {
    byte[] fixed = in.readNBytes(BLOCK_BYTES);
    boolean bdf =
        fixed.length == BLOCK_BYTES
            && fixed[0] == (byte) 0xff
            && text(fixed, 1, 7).equals("BIOSEMI");
    if (!bdf && (fixed.length < BLOCK_BYTES || !text(fixed, 0, 8).equals("0"))) {
      throw new InvalidInputException(
          fileBytes == 0
              ? "the file is empty"
              : "not an EDF file: it does not start with an EDF header");
    }
    int count = count(fixed, 252, 4, "number of signals");
    byte[] table = in.readNBytes(count * BLOCK_BYTES);
    if (table.length < count * BLOCK_BYTES) {
      throw new InvalidInputException("the file ends inside its header of " + count + " signals");
    }
    int bytesPerSample = bdf ? 3 : 2;
    List<EdfSignal> signals = new ArrayList<>();
    long recordBytes = 0;
    for (int s = 0; s < count; s++) {
      EdfSignal signal = signal(table, count, s, (int) recordBytes);
      signals.add(signal);
      recordBytes += (long) signal.samplesPerRecord() * bytesPerSample;
      if (recordBytes > MAX_RECORD_BYTES) {
        throw new InvalidInputException("a data record is larger than the limit of 64 MB");
      }
    }
    double recordSeconds = number(fixed, 244, 8, "record duration");
    if (recordSeconds < 0
        || recordSeconds > MAX_RECORD_SECONDS
        || (recordSeconds == 0 && !signals.stream().allMatch(EdfSignal::isAnnotations))) {
      throw new InvalidInputException(
          "the header gives a record duration of " + recordSeconds + " s");
    }

    List<String> warnings = new ArrayList<>();
    long dataBytes = fileBytes - (count + 1L) * BLOCK_BYTES;
    long records = dataBytes / recordBytes;
    long declared = (long) number(fixed, 236, 8, "number of records");
    if (declared != records) {
      warnings.add(
          "the header counts %s records but the file holds %s; those are read"
              .formatted(declared, records));
    }
    if (dataBytes % recordBytes != 0) {
      warnings.add(
          dataBytes % recordBytes + " bytes at the end are not a whole record and are left out");
    }
    LocalDateTime start = start(text(fixed, 168, 8), text(fixed, 176, 8));
    if (start == null) {
      warnings.add("the header's start date or time is invalid");
    }
    return new EdfHeader(
        start,
        bytesPerSample,
        records,
        recordSeconds,
        (int) recordBytes,
        text(fixed, 192, 44).startsWith("DF+D", 1),
        text(fixed, 88, 80).contains(SIMULATOR_EQUIPMENT),
        PatientKey.of(text(fixed, 8, 80)),
        List.copyOf(signals),
        List.copyOf(warnings));
  }

  /** Where a data record starts in the file. */
  long positionOf(long record) {
    return (signals.size() + 1L) * BLOCK_BYTES + record * recordBytes;
  }

  /**
   * Decodes a text field. The standard requires ASCII, but real files also hold UTF-8 and Latin-1,
   * and pad with NUL.
   */
  static String text(byte[] bytes, int from, int length) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, length)).toString().trim();
    } catch (CharacterCodingException e) {
      return new String(bytes, from, length, ISO_8859_1).trim();
    }
  }

  /** Reads one signal's entry. The table is stored field by field: all labels first, and so on. */
  private static EdfSignal signal(byte[] table, int count, int s, int offset) {
    String label = text(table, 16 * s, 16);
    String of = " of signal \"" + label + "\"";
    double physicalMin = number(table, 104 * count + 8 * s, 8, "physical minimum" + of);
    double physicalMax = number(table, 112 * count + 8 * s, 8, "physical maximum" + of);
    double digitalMin = number(table, 120 * count + 8 * s, 8, "digital minimum" + of);
    double digitalMax = number(table, 128 * count + 8 * s, 8, "digital maximum" + of);
    double gain =
        digitalMax == digitalMin ? 0 : (physicalMax - physicalMin) / (digitalMax - digitalMin);
    return new EdfSignal(
        label,
        text(table, 96 * count + 8 * s, 8),
        count(table, 216 * count + 8 * s, 8, "number of samples" + of),
        offset,
        gain,
        physicalMin - gain * digitalMin);
  }

  private static double number(byte[] bytes, int from, int length, String field) {
    String text = text(bytes, from, length);
    String decimal = text.replace(',', '.');
    if (!NUMBER.matcher(decimal).matches()) {
      throw new InvalidInputException(
          "the header's " + field + " is \"" + text + "\", not a number");
    }
    return Double.parseDouble(decimal);
  }

  private static int count(byte[] bytes, int from, int length, String field) {
    double value = number(bytes, from, length, field);
    if (value < 1 || value >= Math.pow(10, length) || value != Math.rint(value)) {
      throw new InvalidInputException(
          "the header's " + field + " is " + text(bytes, from, length) + ", not a count");
    }
    return (int) value;
  }

  /** Two-digit years run from 1985 to 2084. */
  private static @Nullable LocalDateTime start(String date, String time) {
    Matcher d = DATE_TIME.matcher(date);
    Matcher t = DATE_TIME.matcher(time);
    if (!d.matches() || !t.matches()) {
      return null;
    }
    int year = Integer.parseInt(d.group(3));
    try {
      return LocalDateTime.of(
          year + (year >= 85 ? 1900 : 2000),
          Integer.parseInt(d.group(2)),
          Integer.parseInt(d.group(1)),
          Integer.parseInt(t.group(1)),
          Integer.parseInt(t.group(2)),
          Integer.parseInt(t.group(3)));
    } catch (DateTimeException e) {
      return null;
    }
  }
}
