package io.ictus.signal.picture;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * Draws one channel's window as an image. Lengths are in samples, so a picture does not depend on
 * the sampling rate. Implementations are thread-safe. The meaning of an id must never change,
 * because stored models refer to it.
 */
@API(status = INTERNAL)
public sealed interface Picture
    permits Waveform, RecurrencePlot, PhasePortrait, HilbertAndRecurrence {
  /** The inverse of {@link #id}; empty if the id is of another kind. */
  static Optional<Picture> parse(String id) {
    Matcher parts =
        Pattern.compile("(wave|recurrence|portrait|hilbert)-(\\d{1,4})(?:-(\\d{1,4}))?")
            .matcher(id);
    if (!parts.matches() || parts.group(1).equals("wave") != (parts.group(3) == null)) {
      return Optional.empty();
    }
    int samples = Integer.parseInt(parts.group(2));
    int side = parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3));
    return Optional.of(
        switch (parts.group(1)) {
          case "wave" -> new Waveform(samples);
          case "recurrence" -> new RecurrencePlot(samples, side);
          case "portrait" -> new PhasePortrait(samples, side);
          default -> new HilbertAndRecurrence(samples, side);
        });
  }

  String id();

  /** The length of the window. */
  int samples();

  /** The unpacked image's planes, rows and columns. */
  List<Integer> shape();

  /** The number of bytes in a packed image. */
  int packedSize();

  /** Packs the image of {@link #samples} values in microvolts. Their mean has no effect. */
  byte[] draw(float[] microvolts);

  /** Writes the values that a network takes, starting at {@code offset}. */
  void unpack(ByteBuffer packed, float[] values, int offset);
}
