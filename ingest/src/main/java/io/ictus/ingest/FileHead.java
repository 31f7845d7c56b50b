package io.ictus.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ictus.ingest.binary.SideFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * A file's name and first bytes, by which its format is recognised.
 *
 * @param bytes one to a character
 */
record FileHead(Path file, String bytes) {
  private static final int LENGTH = 1024;

  static FileHead of(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new FileHead(file, new String(in.readNBytes(LENGTH), ISO_8859_1));
    }
  }

  /** The extensions are alternatives of a regular expression, in lower case. */
  boolean hasExtension(String extensions) {
    return SideFiles.extension(file).matches(extensions);
  }

  boolean hasBeside(String extension) throws IOException {
    return SideFiles.withExtension(file, extension).isPresent();
  }

  boolean startsWith(String pattern) {
    return Pattern.compile(pattern, Pattern.DOTALL).matcher(bytes).lookingAt();
  }

  /** Whether it is text, in any of the encodings that are read, and starts with a pattern. */
  boolean textStartsWith(String pattern) {
    return Pattern.compile(pattern).matcher(text().stripLeading()).lookingAt();
  }

  /** Text has next to no control characters, apart from zeros that may pad its end. */
  boolean isBinary() {
    String text = text();
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == 0) {
      end--;
    }
    long controls =
        text.chars()
            .limit(end)
            .filter(c -> (c < ' ' && "\t\n\r\f\u001a".indexOf(c) < 0) || c >= 0xfffd)
            .count();
    boolean padsLines = text.indexOf('\n') > 0 || text.indexOf('\r') > 0;
    return (controls > 1 && controls * 50 > end) || (end < text.length() - 1 && !padsLines);
  }

  private String text() {
    byte[] raw = bytes.getBytes(ISO_8859_1);
    if (startsWith("\u00ff\u00fe|\u00fe\u00ff")) {
      return new String(raw, StandardCharsets.UTF_16);
    }
    if (raw.length >= 2 && (raw[0] == 0) != (raw[1] == 0)) {
      return new String(raw, raw[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    return bytes.replaceFirst("^\u00ef\u00bb\u00bf", "");
  }
}
