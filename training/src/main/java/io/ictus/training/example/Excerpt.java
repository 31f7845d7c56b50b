package io.ictus.training.example;

import io.ictus.ingest.edf.EdfSource;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.filter.Resampler;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.montage.Montage;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Some seconds of every pair in {@link Montage#PAIRS} at 256 Hz. A missing pair is all zero. */
final class Excerpt {
  static final int RATE_HZ = Epoch.RATE_HZ;

  private static final int JOIN_SAMPLES = RATE_HZ / 4;

  private final float[][] pairs;

  private Excerpt(float[][] pairs) {
    this.pairs = pairs;
  }

  /** Reads part of a recording, played {@code speed} times as fast as it was recorded. */
  static Excerpt read(Recording recording, Span span, double speed) throws IOException {
    try (EdfSource source = EdfSource.open(recording.file())) {
      double rate = source.format().rateHz();
      Montage montage = Montage.resolve(source.format().channels());
      if (!montage.isScalp()) {
        throw new InvalidInputException(
            recording.file() + " has no pair of neighbouring 10-20 electrodes to train on");
      }
      float[][] present =
          montage.apply(
              source.read(
                  Math.round(span.from() * rate), (int) Math.max(1, span.seconds() * rate)));
      Arrays.stream(present).forEach(Excerpt::removeMean);
      float[][] resampled =
          new Resampler(rate * speed, RATE_HZ, present.length, 0).process(present);
      return new Excerpt(
          Montage.PAIRS.stream()
              .map(montage::indexOf)
              .map(d -> d < 0 ? new float[resampled[0].length] : resampled[d])
              .toArray(float[][]::new));
    }
  }

  /** By pair, then by sample. Augmentation changes them in place. */
  float[][] pairs() {
    return pairs;
  }

  int length() {
    return pairs[0].length;
  }

  double seconds() {
    return (double) length() / RATE_HZ;
  }

  /**
   * The images of the windows that end from some time on, as a source of some rate would give them.
   */
  List<ByteBuffer> windows(
      FrameSpec wanted, int rateHz, double firstEndSeconds, SplittableRandom random) {
    FrameSpec spec =
        wanted instanceof ChannelSpec all && all.channel() == null
            ? all.on(livelyPair(firstEndSeconds, random))
            : wanted;
    List<ByteBuffer> images = new ArrayList<>();
    Samples samples =
        new Samples(0, new Resampler(RATE_HZ, rateHz, pairs.length, 0).process(pairs));
    new SignalPath(new SignalFormat(Montage.PAIRS, rateHz), List.of(spec))
        .accept(
            samples,
            window -> {
              if (window.endSecond() >= firstEndSeconds) {
                images.addAll(spec.imagesIn(window.images()));
              }
            });
    return images;
  }

  boolean has(int pair) {
    for (float value : pairs[pair]) {
      if (value != 0) {
        return true;
      }
    }
    return false;
  }

  /** Puts other EEG ahead of this, fading out the step at the join. This montage decides. */
  Excerpt after(Excerpt lead) {
    float[][] joined = new float[pairs.length][lead.length() + length()];
    for (int p = 0; p < pairs.length; p++) {
      if (has(p)) {
        System.arraycopy(lead.pairs[p], 0, joined[p], 0, lead.length());
        float step = lead.pairs[p][lead.length() - 1] - pairs[p][0];
        for (int i = 0; i < length(); i++) {
          joined[p][lead.length() + i] =
              pairs[p][i] + step * Math.max(0, 1 - (float) i / JOIN_SAMPLES);
        }
      }
    }
    return new Excerpt(joined);
  }

  /** The median over present pairs of the mean absolute value, in microvolts. */
  double amplitude() {
    double[] means =
        Arrays.stream(pairs)
            .mapToDouble(
                pair ->
                    IntStream.range(0, pair.length / 8)
                        .mapToDouble(i -> Math.abs(pair[8 * i]))
                        .average()
                        .orElse(0))
            .filter(mean -> mean > 0)
            .sorted()
            .toArray();
    return means.length == 0 ? 0 : means[means.length / 2];
  }

  /**
   * Labels do not say which derivations a seizure is in, so chances go by power. They do so for
   * every class, or power alone would give the label away.
   */
  private String livelyPair(double fromSeconds, SplittableRandom random) {
    int from = (int) Math.max(0, (fromSeconds - 1) * RATE_HZ);
    double[] cumulative = new double[pairs.length];
    double sum = 0;
    for (int p = 0; p < pairs.length; p++) {
      for (int i = from; i < length(); i++) {
        sum += pairs[p][i] * pairs[p][i];
      }
      cumulative[p] = sum;
    }
    double drawn = random.nextDouble() * sum;
    return Montage.PAIRS.get(
        IntStream.range(0, pairs.length).filter(p -> cumulative[p] > drawn).findFirst().orElse(0));
  }

  private static void removeMean(float[] samples) {
    double sum = 0;
    for (float value : samples) {
      sum += value;
    }
    float mean = (float) (sum / samples.length);
    for (int i = 0; i < samples.length; i++) {
      samples[i] -= mean;
    }
  }
}
