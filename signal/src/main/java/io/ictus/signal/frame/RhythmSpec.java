package io.ictus.signal.frame;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.montage.Montage;
import java.nio.ByteBuffer;
import java.util.List;
import org.apiguardian.api.API;

/**
 * For each derivation of the double banana and each second, what a reader of EEG looks for: how
 * strong each frequency is, how regularly the waveform repeats, how sharp it is, and how far other
 * derivations share it. Planes are the measures, rows the derivations, columns the seconds. A
 * measure is packed as a signed byte, in steps of 1/32.
 */
@API(status = INTERNAL)
public record RhythmSpec(int seconds) implements FrameSpec {
  static final int STEPS = 32;

  public RhythmSpec {
    if (seconds < 1 || seconds + RhythmMeasures.EARLIER_SECONDS > MAX_SECONDS) {
      throw new InvalidInputException("a rhythm frame cannot span " + seconds + " s");
    }
  }

  @Override
  public String id() {
    return "rhythm-" + seconds + "s";
  }

  @Override
  public int memorySeconds() {
    return seconds - 1 + RhythmMeasures.EARLIER_SECONDS;
  }

  @Override
  public List<Integer> shape() {
    return List.of(RhythmMeasures.COUNT, Montage.DOUBLE_BANANA.size(), seconds);
  }

  @Override
  public boolean needsScalpMontage() {
    return true;
  }

  @Override
  public FrameBuilder newBuilder(Montage montage, double sourceRateHz) {
    return new RhythmBuilder(this, montage);
  }

  @Override
  public void unpack(ByteBuffer packed, float[] values, int offset) {
    for (int i = 0; i < packed.remaining(); i++) {
      values[offset + i] = packed.get(packed.position() + i) / (float) STEPS;
    }
  }
}
