package io.ictus.ingest.nihonkohden;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads the annotations in a .LOG file. An entry has 20 bytes of text, the elapsed time and the
 * clock time. A second block may add 20 more bytes of text and a fraction of a second to each.
 */
final class EventLog {
  private static final int ENTRY_BYTES = 45;
  private static final int TEXT_BYTES = 20;

  /** How far after a block, in the list of blocks, the one with its additions is. */
  private static final int ADDITIONS = 22;

  private EventLog() {}

  /** A damaged log gives a warning and the entries before the damage. */
  static List<Annotation> read(Path log, @Nullable LocalDateTime start, Warnings warnings)
      throws IOException {
    List<Annotation> annotations = new ArrayList<>();
    try (NihonKohdenFile file = new NihonKohdenFile(log)) {
      if (!NihonKohden.hasSignature(file.text(0, 16))) {
        throw new InvalidInputException("it does not start as a Nihon Kohden file does");
      }
      int blocks = file.uint8(NihonKohdenFile.BLOCK_COUNT);
      for (int b = 0; b < blocks; b++) {
        List<String> entries = entries(file, b);
        List<String> additions = blocks <= ADDITIONS ? additions(file, b) : List.of();
        for (int e = 0; e < entries.size(); e++) {
          String addition =
              additions.size() == entries.size() ? additions.get(e) : "\0".repeat(ENTRY_BYTES);
          annotations.add(annotation(entries.get(e), addition, start));
        }
      }
    } catch (InvalidInputException e) {
      warnings.add("annotations may be missing, as the .LOG file is damaged: " + e.getMessage());
    }
    return annotations;
  }

  private static List<String> entries(NihonKohdenFile file, int block) throws IOException {
    long address = file.blockAddress(block);
    List<String> entries = new ArrayList<>();
    int count = address == 0 ? 0 : file.uint8(address + 0x12);
    for (int e = 0; e < count; e++) {
      entries.add(file.text(address + 0x14 + (long) e * ENTRY_BYTES, ENTRY_BYTES));
    }
    return entries;
  }

  /** Older recorders write no additions, and may have anything in the place of their address. */
  private static List<String> additions(NihonKohdenFile file, int block) throws IOException {
    try {
      return entries(file, block + ADDITIONS);
    } catch (InvalidInputException e) {
      return List.of();
    }
  }

  /** The clock time is preferred, because the waveform blocks are placed by the same clock. */
  private static Annotation annotation(
      String entry, String addition, @Nullable LocalDateTime start) {
    Optional<LocalDateTime> clock = NihonKohdenFile.time(entry.substring(27, 39));
    double seconds;
    if (start != null && clock.isPresent()) {
      seconds = (double) Duration.between(start, clock.get()).toSeconds();
    } else if (entry.substring(20, 26).matches("\\d+")) {
      int elapsed = Integer.parseInt(entry.substring(20, 26));
      seconds = elapsed / 10_000 * 3600 + elapsed / 100 % 100 * 60 + elapsed % 100;
    } else {
      throw new InvalidInputException("an entry has no time");
    }
    String micros = addition.substring(24, 30);
    String text = entry.substring(0, TEXT_BYTES) + addition.substring(0, TEXT_BYTES);
    return new Annotation(
        seconds + (micros.matches("\\d+") ? Integer.parseInt(micros) / 1e6 : 0),
        null,
        decode(text.replaceAll("[\\x00-\\x1f]", "").getBytes(ISO_8859_1)).strip());
  }

  /**
   * The log does not state its encoding. Western text is often valid Shift JIS too, but then has no
   * two Japanese characters in a row.
   */
  private static String decode(byte[] bytes) {
    String utf8 = new String(bytes, UTF_8);
    if (utf8.indexOf('\uFFFD') < 0) {
      return utf8;
    }
    String japanese = new String(bytes, Charset.forName("Shift_JIS"));
    return japanese.indexOf('\uFFFD') < 0 && japanese.matches(".*[\\u3040-\\u9fff]{2}.*")
        ? japanese
        : new String(bytes, Charset.forName("windows-1252"));
  }
}
