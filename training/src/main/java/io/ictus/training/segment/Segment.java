package io.ictus.training.segment;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.FrameSpec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * A continuous piece of EEG of one class.
 *
 * @param recording the recording that it was cut from. A split by recording keeps segments with the
 *     same value in one fold.
 * @param samples reads the segment afresh each time, so that a collection need not fit in memory
 */
@API(status = INTERNAL)
public record Segment(String recording, String label, Supplier<Eeg> samples) {
  /** No amplifier gives more, and squares of larger values would overflow. */
  private static final double MAX_MICROVOLTS = 1e9;

  /** A segment's samples and their format. */
  public static final class Eeg {
    private final SignalFormat format;
    private final float[][] microvolts;

    Eeg(SignalFormat format, float[][] microvolts) {
      this.format = format;
      this.microvolts = microvolts;
    }

    /** Names the channels E1, E2 and so on, for contacts that have no names. */
    static Eeg numbered(double rateHz, float[]... microvolts) {
      return new Eeg(
          new SignalFormat(
              IntStream.rangeClosed(1, microvolts.length).mapToObj(c -> "E" + c).toList(), rateHz),
          microvolts);
    }

    public SignalFormat format() {
      return format;
    }

    /** The samples by channel. Do not change the arrays. */
    public float[][] microvolts() {
      return microvolts;
    }

    /**
     * Runs a part of the segment through the signal path, and returns the windows' images. Windows
     * that reach into the part's first second are left out, because the filters are still settling
     * there.
     */
    public List<ByteBuffer> images(FrameSpec frame, double fromSeconds, double toSeconds) {
      List<ByteBuffer> images = new ArrayList<>();
      SignalPath path = new SignalPath(format, List.of(frame));
      frame.check(path.montage());
      int to = (int) Math.min(microvolts[0].length, toSeconds * format.rateHz());
      int from = (int) Math.min(to, fromSeconds * format.rateHz());
      float[][] part = new float[microvolts.length][];
      Arrays.setAll(part, c -> Arrays.copyOfRange(microvolts[c], from, to));
      path.accept(
          new Samples(0, part),
          window -> {
            if (window.endSecond() > frame.seconds()) {
              images.addAll(frame.imagesIn(window.images()));
            }
          });
      return images;
    }

    public double seconds() {
      return microvolts[0].length / format.rateHz();
    }
  }

  /**
   * Reads the samples, from any thread. A failure is an {@link InvalidInputException} that names
   * the file.
   */
  public Eeg read() {
    return samples.get();
  }

  static float microvolts(double value) {
    if (!(Math.abs(value) <= MAX_MICROVOLTS)) {
      throw new InvalidInputException(value + " is no sample in microvolts");
    }
    return (float) value;
  }
}
