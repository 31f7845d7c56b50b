package io.ictus.ingest.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.signal.InvalidInputException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.StringJoiner;
import java.util.TreeMap;

/** One stream of an XDF file: its description, its clock, and how its samples are coded. */
final class XdfStream {
  private static final int MAX_MARKER_LENGTH = 1000;

  final StreamInfo info;
  long samples;

  /**
   * The offsets from this stream's clock to the recorder's, keyed by the time of their measurement.
   */
  private final NavigableMap<Double, Double> offsets = new TreeMap<>();

  private double latestStamp = Double.NaN;

  XdfStream(StreamInfo info) {
    this.info = info;
    if (valueBytes() == 0 && !info.format().equals("string")) {
      throw new InvalidInputException("a stream has the unknown format \"" + info.format() + "\"");
    }
  }

  void addOffset(ByteBuffer chunk) {
    double time = chunk.getDouble();
    double offset = chunk.getDouble();
    if (Double.isFinite(time) && Double.isFinite(offset)) {
      offsets.put(time, offset);
    }
  }

  /**
   * Converts a time stamp to the recorder's clock. It uses the nearest measured offset, since
   * interpolation would be wrong across a reset of the stream's clock.
   */
  double toRecorderTime(double stamp) {
    Map.Entry<Double, Double> before = offsets.floorEntry(stamp);
    Map.Entry<Double, Double> after = offsets.ceilingEntry(stamp);
    Map.Entry<Double, Double> nearest =
        before == null || (after != null && after.getKey() - stamp < stamp - before.getKey())
            ? after
            : before;
    return stamp + (nearest == null ? 0 : nearest.getValue());
  }

  /** Whether the stream is EEG whose header leaves its rate to the time stamps. */
  boolean isEegWithoutRate() {
    return info.rateHz() == 0 && valueBytes() > 0 && info.type().equalsIgnoreCase("EEG");
  }

  /** Whether a chunk's count and samples fill it exactly, so that reading them cannot fail. */
  boolean fills(ByteBuffer in) {
    int sampleBytes = valueBytes() * info.signals().size();
    try {
      long count = XdfChunks.count(in);
      for (long i = 0; i < count; i++) {
        byte stampBytes = in.get();
        if ((stampBytes != 0 && stampBytes != Double.BYTES)
            || !skip(in, stampBytes + sampleBytes)) {
          return false;
        }
        for (int s = 0; sampleBytes == 0 && s < info.signals().size(); s++) {
          if (!skip(in, XdfChunks.count(in))) {
            return false;
          }
        }
      }
      return count >= 0 && !in.hasRemaining();
    } catch (BufferUnderflowException e) {
      return false;
    }
  }

  /** Reads the time stamp that starts a sample, or NaN if the sample has none. */
  static double readStamp(ByteBuffer in) {
    return in.get() == 0 ? Double.NaN : in.getDouble();
  }

  /** Gives a sample without a time stamp the time at which it follows the previous one. */
  double deduce(double stamp, double rateHz) {
    latestStamp = Double.isFinite(stamp) ? stamp : latestStamp + (rateHz > 0 ? 1 / rateHz : 0);
    return latestStamp;
  }

  float[] readNumbers(ByteBuffer in) {
    float[] values = new float[info.signals().size()];
    for (int s = 0; s < values.length; s++) {
      values[s] =
          switch (info.format()) {
            case "float32" -> in.getFloat();
            case "double64" -> (float) in.getDouble();
            case "int8" -> in.get();
            case "int16" -> in.getShort();
            case "int32" -> (float) in.getInt();
            default -> (float) in.getLong();
          };
    }
    return values;
  }

  /** Reads a sample of any format as the text of a marker. */
  String readMarker(ByteBuffer in) {
    StringJoiner text = new StringJoiner(" ");
    if (info.format().equals("string")) {
      for (int s = 0; s < info.signals().size(); s++) {
        byte[] bytes = new byte[(int) XdfChunks.count(in)];
        in.get(bytes);
        text.add(new String(bytes, UTF_8));
      }
    } else {
      for (float value : readNumbers(in)) {
        text.add(Float.toString(value).replaceFirst("\\.0$", ""));
      }
    }
    return text.toString().substring(0, Math.min(text.length(), MAX_MARKER_LENGTH));
  }

  /** The size of one number, or 0 if the values are not numbers. */
  private int valueBytes() {
    return switch (info.format()) {
      case "int8" -> 1;
      case "int16" -> 2;
      case "int32", "float32" -> 4;
      case "int64", "double64" -> 8;
      default -> 0;
    };
  }

  private static boolean skip(ByteBuffer in, long bytes) {
    if (bytes < 0 || bytes > in.remaining()) {
      return false;
    }
    in.position(in.position() + (int) bytes);
    return true;
  }
}
