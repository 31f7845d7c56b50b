package io.ictus.signal;

import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.FrameSpec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** Makes signals and runs them through a path. */
final class SyntheticSignals {
  record Shown(
      long endSecond, Epoch epoch, Map<String, ByteBuffer> images, Map<String, String> faults) {
    static Shown of(SignalPath.Window window) {
      return new Shown(window.endSecond(), window.epoch(), window.images(), window.faults());
    }

    float[] values(FrameSpec spec) {
      return spec.unpackAll(List.of(images.get(spec.id())));
    }
  }

  private SyntheticSignals() {}

  static float[] wave(double rateHz, double seconds, DoubleUnaryOperator ofTime) {
    float[] samples = new float[(int) Math.ceil(rateHz * seconds)];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) ofTime.applyAsDouble(i / rateHz);
    }
    return samples;
  }

  static DoubleUnaryOperator sine(double hz, double microvolts) {
    return t -> microvolts * Math.sin(2 * Math.PI * hz * t);
  }

  static List<Shown> run(List<String> labels, double rateHz, FrameSpec spec, float[]... channels) {
    List<Shown> shown = new ArrayList<>();
    new SignalPath(new SignalFormat(labels, rateHz), List.of(spec))
        .accept(new Samples(0, channels), window -> shown.add(Shown.of(window)));
    return shown;
  }

  static Shown last(List<Shown> shown) {
    return shown.get(shown.size() - 1);
  }
}
