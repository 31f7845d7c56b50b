package io.ictus.ingest.brainvision;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/**
 * Reads the cells of a text file from some position on, without holding a line in memory. Several
 * cursors may share one file.
 */
final class AsciiCursor {
  /** No number is this long. The rest of a longer cell is dropped. */
  static final int MAX_CELL_LENGTH = 64;

  private static final int END = -1;

  private final FileChannel file;
  private final boolean commasSeparate;
  private final ByteBuffer buffer = ByteBuffer.allocate(4096).limit(0);
  private final StringBuilder cell = new StringBuilder();
  private long loadedUntil;

  AsciiCursor(FileChannel file, long position, boolean commasSeparate) {
    this.file = file;
    this.commasSeparate = commasSeparate;
    loadedUntil = position;
  }

  long position() {
    return loadedUntil - buffer.remaining();
  }

  boolean atEndOfFile() throws IOException {
    return peek() == END;
  }

  /** Moves to the line's next cell, and returns whether there is one. */
  boolean hasCell() throws IOException {
    while (isSeparator(peek())) {
      buffer.get();
    }
    return !endsLine(peek());
  }

  /** Returns the line's next cell, which is empty at the end of the line. */
  String nextCell() throws IOException {
    cell.setLength(0);
    if (hasCell()) {
      for (int c = peek(); !isSeparator(c) && !endsLine(c); c = peek()) {
        buffer.get();
        if (cell.length() < MAX_CELL_LENGTH) {
          cell.append((char) c);
        }
      }
    }
    return cell.toString();
  }

  /** Moves past the end of the line, which is LF, CR or CRLF. */
  void nextLine() throws IOException {
    while (!endsLine(peek())) {
      buffer.get();
    }
    skip('\r');
    skip('\n');
  }

  void skipByteOrderMark() throws IOException {
    if (skip(0xEF) && skip(0xBB)) {
      skip(0xBF);
    }
  }

  private boolean skip(int expected) throws IOException {
    boolean found = peek() == expected;
    if (found) {
      buffer.get();
    }
    return found;
  }

  private int peek() throws IOException {
    if (!buffer.hasRemaining()) {
      loadedUntil += Math.max(0, file.read(buffer.clear(), loadedUntil));
      buffer.flip();
    }
    return buffer.hasRemaining() ? buffer.get(buffer.position()) & 0xFF : END;
  }

  /** Old Windows programs end a file with the character 0x1A. */
  private boolean isSeparator(int c) {
    return c == ' ' || c == '\t' || c == ';' || c == 0x1A || (commasSeparate && c == ',');
  }

  private static boolean endsLine(int c) {
    return c == '\n' || c == '\r' || c == END;
  }
}
