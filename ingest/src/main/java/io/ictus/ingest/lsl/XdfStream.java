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
  }

  void addOffset(ByteBuffer chunk) {
    offsets.put(chunk.getDouble(), chunk.getDouble());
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

  /**
   * Reads the time stamp that starts a sample. A sample without one follows the previous sample at
   * the nominal rate.
   */
  double readStamp(ByteBuffer in) {
    byte size = in.get();
    if (size != 0 && size != Double.BYTES) {
      throw new InvalidInputException("the file is damaged: a time stamp has " + size + " bytes");
    }
    latestStamp =
        size != 0 ? in.getDouble() : latestStamp + (info.rateHz() > 0 ? 1 / info.rateHz() : 0);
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
            case "int64" -> (float) in.getLong();
            default ->
                throw new InvalidInputException(
                    "a stream has the unknown format \"" + info.format() + "\"");
          };
    }
    return values;
  }

  /** Reads a sample of any format as the text of a marker. */
  String readMarker(ByteBuffer in) {
    StringJoiner text = new StringJoiner(" ");
    if (info.format().equals("string")) {
      for (int s = 0; s < info.signals().size(); s++) {
        long length = XdfChunks.count(in);
        if (length < 0 || length > in.remaining()) {
          throw new BufferUnderflowException();
        }
        byte[] bytes = new byte[(int) length];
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
}
