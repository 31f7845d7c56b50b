package io.ictus.signal;

import io.ictus.signal.frame.Epoch;
import io.ictus.signal.montage.Derivation;
import io.ictus.signal.montage.Montage;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Judges the source's own channels, unfiltered, a second at a time. It names channels and not
 * derivations, because an electrode is what someone can go and fix.
 */
final class QualityMeter {
  private enum Verdict {
    GOOD,
    FLAT,
    RAILED,
    NOISY
  }

  /** Periods end this long before each whole second, so that its window has a fresh verdict. */
  private static final double LEAD_SECONDS = 0.125;

  private static final double FLAT_RANGE_MICROVOLTS = 1;

  /** No amplifier's range is smaller, so a value that is held below this is not at a rail. */
  private static final double RAIL_MICROVOLTS = 150;

  private static final double RAILED_SHARE = 0.25;

  /** The mean change in 1/256 s. Mains hum reaches it at about 200 uV. */
  private static final double NOISY_STEP_MICROVOLTS = 150;

  private static final Verdict[] VERDICTS = Verdict.values();

  private final SignalFormat format;
  private final int stride;
  private final List<Channel> channels;
  private int count;

  QualityMeter(SignalFormat format, Montage montage) {
    this.format = format;
    stride = (int) Math.max(1, Math.round(format.rateHz() / Epoch.RATE_HZ));
    channels =
        montage.derivations().stream()
            .flatMap(derivation -> derivation.terms().stream())
            .map(Derivation.Term::channel)
            .distinct()
            .sorted()
            .map(Channel::new)
            .toList();
  }

  int channels() {
    return channels.size();
  }

  /** The faults of the latest whole period. */
  Map<String, String> faults() {
    Map<String, String> faults = new TreeMap<>();
    for (Channel channel : channels) {
      if (channel.verdict != Verdict.GOOD) {
        faults.put(format.channels().get(channel.index), channel.verdict.name());
      }
    }
    return faults;
  }

  /** The index after the last sample of the period that holds this one. */
  long periodEnd(long sample) {
    for (long second = (long) (sample / format.rateHz()); ; second++) {
      long end = (long) ((second - LEAD_SECONDS) * format.rateHz());
      if (end > sample) {
        return end;
      }
    }
  }

  /** Takes samples that lie within one period. */
  void accept(Samples block) {
    int firstStride = Math.floorMod(-count, stride);
    for (Channel channel : channels) {
      float[] samples = block.microvolts()[channel.index];
      if (count == 0) {
        channel.begin(samples[0]);
      }
      channel.addExtremes(samples);
      for (int i = firstStride; i < samples.length; i += stride) {
        channel.steps += Math.abs(samples[i] - channel.previous);
        channel.previous = samples[i];
      }
    }
    count += block.length();
    if (block.end() == periodEnd(block.first())) {
      int samples = count;
      if (samples >= format.rateHz() / 2) {
        channels.forEach(channel -> channel.verdict = channel.judge(samples, samples / stride));
      }
      count = 0;
    }
  }

  /** Forgets everything, as after a gap. */
  void restart() {
    count = 0;
    channels.forEach(channel -> channel.verdict = Verdict.GOOD);
  }

  void save(DataOutputStream out) throws IOException {
    out.writeInt(count);
    for (Channel channel : channels) {
      out.writeByte(Arrays.asList(VERDICTS).indexOf(channel.verdict));
      for (float value : new float[] {channel.low, channel.high, channel.previous, channel.steps}) {
        out.writeFloat(value);
      }
      out.writeInt(channel.atLow);
      out.writeInt(channel.atHigh);
    }
  }

  void restore(ByteBuffer in) {
    count = in.getInt();
    for (Channel channel : channels) {
      channel.verdict = VERDICTS[in.get()];
      channel.low = in.getFloat();
      channel.high = in.getFloat();
      channel.previous = in.getFloat();
      channel.steps = in.getFloat();
      channel.atLow = in.getInt();
      channel.atHigh = in.getInt();
    }
  }

  private static final class Channel {
    final int index;
    Verdict verdict = Verdict.GOOD;
    float low;
    float high;
    float previous;
    float steps;
    int atLow;
    int atHigh;

    Channel(int index) {
      this.index = index;
    }

    void begin(float first) {
      low = first;
      high = first;
      previous = first;
      steps = 0;
      atLow = 0;
      atHigh = 0;
    }

    void addExtremes(float[] samples) {
      for (float value : samples) {
        if (value <= low) {
          atLow = value < low ? 1 : atLow + 1;
          low = value;
        }
        if (value >= high) {
          atHigh = value > high ? 1 : atHigh + 1;
          high = value;
        }
      }
    }

    Verdict judge(int samples, int strides) {
      boolean far = Math.max(-low, high) >= RAIL_MICROVOLTS;
      if (high - low < FLAT_RANGE_MICROVOLTS) {
        return far ? Verdict.RAILED : Verdict.FLAT;
      }
      // At a low rate, the two extremes alone are a good share of any second.
      if (far && high - low >= RAIL_MICROVOLTS && atLow + atHigh - 2 >= RAILED_SHARE * samples) {
        return Verdict.RAILED;
      }
      return steps >= NOISY_STEP_MICROVOLTS * strides ? Verdict.NOISY : Verdict.GOOD;
    }
  }
}
