package io.ictus.ingest.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.ingest.read.PatientKey;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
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
 * @param headerBytes where the first data record starts
 * @param records how many whole data records the file holds
 * @param discontinuous whether the file is EDF+D, whose records may have gaps between them
 * @param simulated whether Ictus's simulator wrote the file
 */
record EdfHeader(
    @Nullable LocalDateTime start,
    int headerBytes,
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

  private static final int MAX_SIGNALS = 9999;
  private static final double LEAST_RECORD_SECONDS = 1e-9;
  private static final int MAX_RECORD_SECONDS = 86_400;

  /** Fortran writes an exponent with a D, or with its sign alone. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "([-+]?) *(\\d+[.,]?\\d*|[.,]\\d+)(?:(?:[eEdD]|(?=[-+]))([-+]?\\d+))? *(?:\0.*)?",
          Pattern.DOTALL);

  /** Reads the header from the start of a file of {@code fileBytes}. */
  static EdfHeader read(InputStream in, long fileBytes) throws IOException {
    byte[] fixed = in.readNBytes(BLOCK_BYTES);
    List<String> warnings = new ArrayList<>();
    int count = countSignals(fixed, warnings);
    byte[] entries = in.readNBytes(count * BLOCK_BYTES);
    if (entries.length < count * BLOCK_BYTES) {
      throw new InvalidInputException("the file ends inside its header of " + count + " signals");
    }
    SignalTable table = new SignalTable(entries, count);
    double declared = number(text(fixed, 236, 8));
    double samples = declared * table.statedSamples();
    int headerBytes = (count + 1) * BLOCK_BYTES;
    int bytesPerSample = bytesPerSample(fixed, (fileBytes - headerBytes) / samples, warnings);
    double statedBytes = number(text(fixed, 184, 8));
    if (isCount(statedBytes)
        && statedBytes > headerBytes
        && samples > 0
        && statedBytes + samples * bytesPerSample == fileBytes) {
      warnings.add("the header is longer than its signals need; the rest of it is passed over");
      headerBytes = (int) statedBytes;
    }
    long dataBytes = fileBytes - headerBytes;
    List<EdfSignal> signals = table.signals(bytesPerSample, dataBytes / declared / bytesPerSample);
    int recordBytes = signals.stream().mapToInt(EdfSignal::samplesPerRecord).sum() * bytesPerSample;
    long records = dataBytes / recordBytes;
    if (declared != records) {
      warnings.add(
          "the header counts %s records but the file holds %s; those are read"
              .formatted(Double.isNaN(declared) ? "no" : Long.toString((long) declared), records));
    }
    if (dataBytes % recordBytes != 0) {
      warnings.add(
          dataBytes % recordBytes + " bytes at the end are not a whole record and are left out");
    }
    String recording = text(fixed, 88, 80);
    LocalDateTime start =
        EdfStart.of(text(fixed, 168, 8), text(fixed, 176, 8), recording, warnings);
    return new EdfHeader(
        start,
        headerBytes,
        bytesPerSample,
        records,
        recordSeconds(text(fixed, 244, 8), signals),
        recordBytes,
        text(fixed, 192, 44).matches("(?is).DF\\+D.*"),
        recording.contains(SIMULATOR_EQUIPMENT),
        PatientKey.of(text(fixed, 8, 80)),
        signals,
        List.copyOf(warnings));
  }

  /** Where a data record starts in the file. */
  long positionOf(long record) {
    return headerBytes + record * recordBytes;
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

  /** Returns the finite number in a field, or NaN. */
  static double number(String field) {
    Matcher number = NUMBER.matcher(field);
    if (!number.matches()) {
      return Double.NaN;
    }
    String exponent = number.group(3) == null ? "" : "e" + number.group(3);
    double value =
        Double.parseDouble(number.group(1) + number.group(2).replace(',', '.') + exponent);
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** Whether a number is a count that a field of eight digits can hold. */
  static boolean isCount(double value) {
    return value >= 0 && value < 1e8 && value == Math.rint(value);
  }

  /**
   * Returns the number of signals. A file with an odd version field still counts as EDF if the
   * header's length fits that number. Otherwise that length makes up for an unreadable number.
   */
  private static int countSignals(byte[] fixed, List<String> warnings) {
    if (fixed.length == 0) {
      throw new InvalidInputException("the file is empty");
    }
    String notEdf = "not an EDF file: it does not start with an EDF header";
    if (fixed.length < BLOCK_BYTES) {
      throw new InvalidInputException(notEdf);
    }
    double stated = number(text(fixed, 252, 4));
    double byLength = number(text(fixed, 184, 8)) / BLOCK_BYTES - 1;
    if (!hasEdfVersion(fixed) && !hasBdfVersion(fixed) && stated != byLength) {
      throw new InvalidInputException(notEdf);
    }
    double count = Double.isNaN(stated) ? byLength : stated;
    if (!isCount(count) || count < 1 || count > MAX_SIGNALS) {
      throw new InvalidInputException(
          "the header's number of signals is \"" + text(fixed, 252, 4) + "\", not a count");
    }
    if (Double.isNaN(stated)) {
      warnings.add("the header's number of signals is not a number; its length gives that");
    }
    return (int) count;
  }

  /**
   * Tells EDF's 2 bytes from BDF's 3.
   *
   * @param bySize how many bytes the file holds for each sample that the header counts
   */
  private static int bytesPerSample(byte[] fixed, double bySize, List<String> warnings) {
    boolean markedBdf = text(fixed, 192, 44).matches("(?s)(24BIT|BDF).*");
    if (hasBdfVersion(fixed)) {
      return 3;
    }
    if (hasEdfVersion(fixed) && !(markedBdf && bySize == 3)) {
      return 2;
    }
    boolean bdf =
        bySize == 3
            || (bySize != 2
                && (markedBdf || fixed[0] == (byte) 0xff || text(fixed, 0, 8).contains("BIOSEMI")));
    warnings.add(
        "the header's version field is not that of %1$s; the file is read as %1$s"
            .formatted(bdf ? "BDF" : "EDF"));
    return bdf ? 3 : 2;
  }

  private static boolean hasEdfVersion(byte[] fixed) {
    return text(fixed, 0, 8).equals("0");
  }

  private static boolean hasBdfVersion(byte[] fixed) {
    return fixed[0] == (byte) 0xff && text(fixed, 1, 7).equals("BIOSEMI");
  }

  private static double recordSeconds(String field, List<EdfSignal> signals) {
    double seconds = number(field);
    if (Double.isNaN(seconds)) {
      throw new InvalidInputException(
          "the header's record duration is \"" + field + "\", not a number");
    }
    boolean annotationsAlone = signals.stream().allMatch(EdfSignal::isAnnotations);
    if (seconds > MAX_RECORD_SECONDS
        || (seconds < LEAST_RECORD_SECONDS && !(seconds == 0 && annotationsAlone))) {
      throw new InvalidInputException("the header gives a record duration of " + seconds + " s");
    }
    return seconds;
  }
}
