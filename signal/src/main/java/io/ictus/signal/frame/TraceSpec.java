package io.ictus.signal.frame;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.montage.Montage;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * The waveforms of the double banana at 64 Hz, one row for each derivation: the page that a reader
 * of EEG sees.
 *
 * <p>A sample of {@code v} microvolts is packed as the signed byte {@code 24 asinh(v / 20)}, which
 * resolves 1 microvolt near zero and saturates at 2 millivolts.
 */
public record TraceSpec(int seconds) implements FrameSpec {
  public static final int RATE_HZ = 64;

  public TraceSpec {
    if (seconds < 1 || seconds > MAX_SECONDS) {
      throw new InvalidInputException(
          "a trace frame spans 1 to " + MAX_SECONDS + " s, not " + seconds);
    }
  }

  static byte pack(float microvolts) {
    double x = Math.abs(microvolts) / 20.0;
    long code = Math.min(127, Math.round(24 * Math.log(x + Math.sqrt(x * x + 1))));
    return (byte) (microvolts < 0 ? -code : code);
  }

  @Override
  public String id() {
    return "trace-" + seconds + "s";
  }

  @Override
  public List<Integer> shape() {
    return List.of(1, Montage.DOUBLE_BANANA.size(), seconds * RATE_HZ);
  }

  @Override
  public boolean needsScalpMontage() {
    return true;
  }

  @Override
  public FrameBuilder newBuilder(Montage montage, double sourceRateHz) {
    return new TraceBuilder(this, montage);
  }

  @Override
  public void unpack(ByteBuffer packed, float[] values, int offset) {
    for (int i = 0; i < packed.remaining(); i++) {
      values[offset + i] = packed.get(packed.position() + i) / 48f;
    }
  }
}
