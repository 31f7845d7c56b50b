package io.ictus.ingest.eeglab;

import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;

/**
 * A short text or a few numbers from a MAT file.
 *
 * @param text for a single number, its digits, since labels and event types may be either
 */
record MatValue(String text, List<Double> numbers) {
  static final MatValue NONE = new MatValue("", List.of());

  /** Decodes an array's content, given MATLAB's numbers for its class and its storage type. */
  static MatValue decode(int kind, int elements, int type, byte[] content, ByteOrder order) {
    int padded = (content.length + 7) & -8;
    ByteBuffer array = ByteBuffer.allocate(56 + padded).order(order);
    // These are the tag, the flags, the shape of one row, an empty name and the content's tag.
    IntStream.of(14, 48 + padded, 6, 8, kind, 0, 5, 8, 1, elements, 1, 0, type, content.length)
        .forEach(array::putInt);
    try (Array value = new Decoder(array.put(content).clear()).decode()) {
      if (value instanceof Char text) {
        return new MatValue(text.asCharSequence().toString().replace('\0', ' ').strip(), List.of());
      }
      List<Double> numbers =
          IntStream.range(0, elements).mapToObj(((Matrix) value)::getDouble).toList();
      return new MatValue(
          elements == 1 ? numbers.get(0).toString().replaceFirst("\\.0$", "") : "", numbers);
    } catch (IOException | RuntimeException e) {
      // The library fails in many ways when the content does not fit its type.
      throw new InvalidInputException("the MAT file is damaged: a value cannot be decoded", e);
    }
  }

  /** Returns the only number, or else NaN. */
  double number() {
    return numbers.size() == 1 ? numbers.get(0) : Double.NaN;
  }

  /** Gives access to the library's reading of a single array. */
  private static final class Decoder extends Mat5Reader {
    Decoder(ByteBuffer array) {
      super(Sources.wrap(array).order(array.order()));
    }

    Array decode() throws IOException {
      return readNestedArray();
    }
  }
}
