package io.ictus.signal;

import io.ictus.signal.frame.Epoch;
import io.ictus.signal.montage.Derivation;
import io.ictus.signal.montage.Montage;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Detects flat, railed and noisy channels in the unfiltered signal, in periods of one second. It
 * reports the source's channels and not derivations, because staff can fix an electrode.
 */
final class QualityMeter {
  private enum Quality {
    GOOD,
    FLAT,
    RAILED,
    NOISY
  }

  /**
   * Each period ends this long before a whole second, so that its result is ready for the window
   * that ends at that second.
   */
  private static final double LEAD_SECONDS = 0.125;

  private static final double FLAT_RANGE_MICROVOLTS = 1;

  /** No amplifier has a smaller range, so a constant value below this is not saturation. */
  private static final double RAIL_MICROVOLTS = 150;

  private static final double RAILED_SHARE = 0.25;

  /**
   * A channel is noisy if its mean absolute change in 1/256 s reaches this. Mains hum does so at
   * about 200 uV.
   */
  private static final double NOISY_STEP_MICROVOLTS = 150;

  private static final Quality[] QUALITIES = Quality.values();

  private final SignalFormat format;
  private final int stride;
  private final List<Channel> channels;
  private final List<Channel> reported;
  private final List<Derivation> derivations;
  private int count;

  /**
   * Reports only the channels of the scored derivations. It measures all of the montage's, so that
   * its saved state does not depend on the model.
   */
  QualityMeter(SignalFormat format, Montage montage, List<Derivation> scored) {
    this.format = format;
    derivations = montage.derivations();
    stride = (int) Math.max(1, Math.round(format.rateHz() / Epoch.RATE_HZ));
    channels = channelsOf(montage.derivations()).stream().map(Channel::new).toList();
    List<Integer> used = channelsOf(scored);
    reported = channels.stream().filter(channel -> used.contains(channel.index)).toList();
  }

  private static List<Integer> channelsOf(List<Derivation> derivations) {
    return derivations.stream()
        .flatMap(derivation -> derivation.terms().stream())
        .map(Derivation.Term::channel)
        .distinct()
        .sorted()
        .toList();
  }

  int channels() {
    return reported.size();
  }

  /** The faults of the latest complete period, by channel label. */
  Map<String, String> faults() {
    Map<String, String> faults = new TreeMap<>();
    for (Channel channel : reported) {
      if (channel.quality != Quality.GOOD) {
        faults.put(format.channels().get(channel.index), channel.quality.name());
      }
    }
    return faults;
  }

  /** The indices of the montage's derivations that had a faulty channel in that period. */
  BitSet faultyDerivations() {
    BitSet bad = new BitSet();
    for (Channel channel : channels) {
      bad.set(channel.index, channel.quality != Quality.GOOD);
    }
    BitSet faulty = new BitSet();
    for (int d = 0; d < derivations.size() && !bad.isEmpty(); d++) {
      faulty.set(d, derivations.get(d).terms().stream().anyMatch(term -> bad.get(term.channel())));
    }
    return faulty;
  }

  /** The index after the last sample of the period that contains {@code sample}. */
  long periodEnd(long sample) {
    for (long second = (long) (sample / format.rateHz()); ; second++) {
      long end = (long) ((second - LEAD_SECONDS) * format.rateHz());
      if (end > sample) {
        return end;
      }
    }
  }

  /** Measures a block, which must lie within one period. */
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
        channels.forEach(channel -> channel.quality = channel.classify(samples, samples / stride));
      }
      count = 0;
    }
  }

  /** Discards the current period and clears all faults, as is needed after a gap. */
  void restart() {
    count = 0;
    channels.forEach(channel -> channel.quality = Quality.GOOD);
  }

  void save(DataOutputStream out) throws IOException {
    out.writeInt(count);
    for (Channel channel : channels) {
      out.writeByte(Arrays.asList(QUALITIES).indexOf(channel.quality));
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
      channel.quality = QUALITIES[in.get()];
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
    Quality quality = Quality.GOOD;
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

    Quality classify(int samples, int strides) {
      boolean far = Math.max(-low, high) >= RAIL_MICROVOLTS;
      if (high - low < FLAT_RANGE_MICROVOLTS) {
        return far ? Quality.RAILED : Quality.FLAT;
      }
      // The minimum and the maximum each occur at least once. Those two samples are not counted,
      // because at a low rate they alone would be a large share of the period.
      if (far && high - low >= RAIL_MICROVOLTS && atLow + atHigh - 2 >= RAILED_SHARE * samples) {
        return Quality.RAILED;
      }
      return steps >= NOISY_STEP_MICROVOLTS * strides ? Quality.NOISY : Quality.GOOD;
    }
  }
}
