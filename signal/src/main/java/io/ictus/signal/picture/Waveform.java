package io.ictus.signal.picture;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.ByteBuffer;
import java.util.List;
import org.apiguardian.api.API;

/**
 * The samples themselves, as PMM (Zhang et al. 2024) takes them. Each is packed in 16 bits, on a
 * scale that is linear near zero and logarithmic beyond.
 */
@API(status = INTERNAL)
public record Waveform(int samples) implements Picture {
  private static final double LINEAR_MICROVOLTS = 64;
  private static final float STEPS = 2048;

  public Waveform {
    Pixels.checkSamples(samples);
  }

  @Override
  public String id() {
    return "wave-" + samples;
  }

  @Override
  public List<Integer> shape() {
    return List.of(1, 1, samples);
  }

  @Override
  public int packedSize() {
    return samples * Short.BYTES;
  }

  @Override
  public byte[] draw(float[] microvolts) {
    ByteBuffer packed = ByteBuffer.allocate(packedSize());
    for (double value : Pixels.centred(microvolts)) {
      long steps = Math.round(STEPS * Pixels.asinh(value / LINEAR_MICROVOLTS));
      packed.putShort((short) Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, steps)));
    }
    return packed.array();
  }

  @Override
  public void unpack(ByteBuffer packed, float[] values, int offset) {
    for (int i = 0; i < samples; i++) {
      values[offset + i] = packed.getShort(packed.position() + i * Short.BYTES) / STEPS;
    }
  }
}
