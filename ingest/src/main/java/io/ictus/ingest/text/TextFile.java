package io.ictus.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Reads lines of UTF-8, UTF-16 or Windows-1252, with or without a byte order mark. Lines may end in
 * LF, CR or CRLF.
 */
@API(status = INTERNAL)
public final class TextFile implements Closeable {
  private static final int MAX_SMALL_BYTES = 16 << 20;
  private static final int MAX_LINE_LENGTH = 1 << 17;
  private static final int PROBE_BYTES = 1 << 16;

  private final Reader in;
  private final char[] buffer = new char[8192];
  private int position;
  private int limit;
  private boolean afterReturn;
  private long lineNumber;
  private boolean lineEnded;

  public TextFile(Path file) throws IOException {
    InputStream bytes = new BufferedInputStream(Files.newInputStream(file));
    bytes.mark(PROBE_BYTES);
    Charset charset = charsetOf(bytes.readNBytes(PROBE_BYTES));
    bytes.reset();
    in = new InputStreamReader(bytes, charset);
  }

  public static void requireRegular(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new InvalidInputException(Files.exists(file) ? "not a regular file" : "no such file");
    }
  }

  /** Reads a whole file of at most 16 MB, such as a file of labels. */
  public static byte[] bytes(Path file) throws IOException {
    requireSmall(file);
    return Files.readAllBytes(file);
  }

  /** Reads all the lines of a file of at most 16 MB. */
  public static List<String> lines(Path file) throws IOException {
    requireSmall(file);
    List<String> lines = new ArrayList<>();
    try (TextFile text = new TextFile(file)) {
      for (String line = text.nextLine(); line != null; line = text.nextLine()) {
        lines.add(line);
      }
    } catch (InvalidInputException e) {
      throw e.about(file);
    }
    return lines;
  }

  /** Returns the next line, or null at the end. No-break spaces become ordinary spaces. */
  public @Nullable String nextLine() throws IOException {
    StringBuilder line = new StringBuilder();
    while (position < limit || fill()) {
      char c = buffer[position++];
      boolean restOfEnding = afterReturn && c == '\n';
      afterReturn = c == '\r';
      if (restOfEnding || c == '\uFEFF' || c == '\u001A') {
        continue;
      }
      if (c == '\n' || c == '\r') {
        lineNumber++;
        lineEnded = true;
        return line.toString();
      }
      if (line.append(c == '\u00A0' ? ' ' : c).length() > MAX_LINE_LENGTH) {
        throw new InvalidInputException(
            "line "
                + (lineNumber + 1)
                + " is longer than the limit of "
                + MAX_LINE_LENGTH
                + " characters; samples go one to a line");
      }
    }
    lineNumber++;
    lineEnded = false;
    return line.isEmpty() ? null : line.toString();
  }

  /** The number of the line that was read last, counted from 1. */
  public long lineNumber() {
    return lineNumber;
  }

  /** Whether the line that was read last has a line ending. */
  boolean lineEnded() {
    return lineEnded;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private boolean fill() throws IOException {
    position = 0;
    limit = in.read(buffer);
    return limit > 0;
  }

  private static void requireSmall(Path file) throws IOException {
    if (!Files.isRegularFile(file) || Files.size(file) > MAX_SMALL_BYTES) {
      throw new InvalidInputException(
          file + (Files.exists(file) ? " is not a file of at most 16 MB" : ": no such file"));
    }
  }

  private static Charset charsetOf(byte[] head) {
    if (head.length >= 2 && (head[0] & head[1] & 0xfe) == 0xfe) {
      return StandardCharsets.UTF_16;
    }
    if (head.length >= 2 && (head[0] == 0) != (head[1] == 0)) {
      return head[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    boolean utf8 =
        !UTF_8
            .newDecoder()
            .decode(
                ByteBuffer.wrap(head), CharBuffer.allocate(head.length), head.length < PROBE_BYTES)
            .isError();
    return utf8 ? UTF_8 : Charset.forName("windows-1252");
  }
}
