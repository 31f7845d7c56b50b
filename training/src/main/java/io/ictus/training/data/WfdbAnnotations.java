package io.ictus.training.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * PhysioNet's MIT annotation format, as far as CHB-MIT uses it. Each little-endian 16-bit word has
 * a code in its top 6 bits, and in the rest the ticks since the last annotation.
 */
final class WfdbAnnotations {
  private static final int START = 32;
  private static final int END = 33;
  private static final int SKIP = 59;
  private static final int TEXT = 63;
  private static final Pattern RESOLUTION = Pattern.compile("## time resolution: ([1-9]\\d{0,5})");

  private WfdbAnnotations() {}

  static List<Span> readSeizures(Path file) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(TextFile.bytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    try {
      return InvalidInputException.about(file, () -> parse(in));
    } catch (BufferUnderflowException e) {
      throw new InvalidInputException(file + " is cut short, or is not a WFDB annotation file", e);
    }
  }

  private static List<Span> parse(ByteBuffer in) {
    List<Span> seizures = new ArrayList<>();
    double ticksPerSecond = 256;
    long ticks = 0;
    double start = Double.NaN;
    for (int word = in.getChar(); word != 0; word = in.getChar()) {
      int code = word >> 10;
      int value = word & 0x3ff;
      if (code == SKIP) {
        // A signed 32-bit interval, with its high half first.
        ticks += in.getChar() << 16 | in.getChar();
      } else if (code == TEXT) {
        byte[] text = new byte[value + value % 2];
        in.get(text);
        Matcher resolution = RESOLUTION.matcher(new String(text, ISO_8859_1));
        ticksPerSecond =
            resolution.lookingAt() ? Double.parseDouble(resolution.group(1)) : ticksPerSecond;
      } else if (code < SKIP) {
        ticks += value;
        if (code == START) {
          start = ticks / ticksPerSecond;
        } else if (code == END) {
          seizures.add(new Span(start, ticks / ticksPerSecond));
          start = Double.NaN;
        }
      }
    }
    if (!Double.isNaN(start)) {
      throw new InvalidInputException("the seizure at " + start + " s has no end");
    }
    return seizures;
  }
}
