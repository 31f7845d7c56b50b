package io.ictus.signal.frame;

import io.ictus.signal.filter.Resampler;
import io.ictus.signal.montage.Montage;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps each derivation's latest samples at the pictures' rate, and draws them when asked. */
final class ChannelBuilder implements FrameBuilder {
  /** Below this peak the signal is flat, and scaling it up would show rounding error. */
  private static final double FLAT_MICROVOLTS = 0.05;

  private final ChannelSpec spec;
  private final List<Integer> derivations;
  private final List<String> names;
  private final float[][] windows;
  private @Nullable Resampler resampler;
  private long seen;

  ChannelBuilder(ChannelSpec spec, Montage montage) {
    this.spec = spec;
    derivations = spec.derivationsIn(montage);
    names = derivations.stream().map(d -> montage.derivations().get(d).name()).toList();
    windows = new float[derivations.size()][spec.picture().samples()];
  }

  @Override
  public void add(Epoch epoch) {
    if (derivations.isEmpty()) {
      return;
    }
    // Counting from the session's start puts samples at the same instants after a restart.
    if (resampler == null) {
      resampler =
          new Resampler(
              Epoch.RATE_HZ, ChannelSpec.RATE_HZ, windows.length, epoch.second() * Epoch.RATE_HZ);
    }
    float[][] fresh =
        resampler.process(
            derivations.stream().map(d -> epoch.microvolts()[d]).toArray(float[][]::new));
    for (int d = 0; d < windows.length; d++) {
      int count = Math.min(fresh[d].length, windows[d].length);
      int kept = windows[d].length - count;
      System.arraycopy(windows[d], count, windows[d], 0, kept);
      System.arraycopy(fresh[d], fresh[d].length - count, windows[d], kept, count);
    }
    seen += fresh[0].length;
  }

  @Override
  public byte[] image() {
    return new byte[0];
  }

  /**
   * Adds nothing if the bed lacks the chosen derivation. That is not an error, because the bed's
   * own model may not use this picture.
   */
  @Override
  public void addImages(String id, Map<String, ByteBuffer> images) {
    if (derivations.isEmpty()) {
      return;
    }
    FrameBuilder.super.addImages(id, images);
    for (int d = 0; d < windows.length; d++) {
      if (seen >= windows[d].length && !isFlat(windows[d])) {
        images.putIfAbsent(
            spec.key(names.get(d)), ByteBuffer.wrap(spec.picture().draw(windows[d])));
      }
    }
  }

  private static boolean isFlat(float[] window) {
    for (float value : window) {
      if (Math.abs(value) > FLAT_MICROVOLTS) {
        return false;
      }
    }
    return true;
  }
}
