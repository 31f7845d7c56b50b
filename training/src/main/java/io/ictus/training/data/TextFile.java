package io.ictus.training.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads a small file of labels. */
final class TextFile {
  private static final int MAX_BYTES = 16 << 20;

  private TextFile() {}

  static byte[] bytes(Path file) throws IOException {
    if (!Files.isRegularFile(file) || Files.size(file) > MAX_BYTES) {
      throw new InvalidInputException(file + " is not a file of at most 16 MB");
    }
    return Files.readAllBytes(file);
  }

  /** Takes UTF-8, or UTF-16 with a byte order mark, and any line ending. */
  static List<String> lines(Path file) throws IOException {
    byte[] bytes = bytes(file);
    boolean wide = bytes.length >= 2 && (bytes[0] & bytes[1] & 0xfe) == 0xfe;
    return new String(bytes, wide ? StandardCharsets.UTF_16 : UTF_8)
        .replace("\uFEFF", "")
        .lines()
        .toList();
  }
}
