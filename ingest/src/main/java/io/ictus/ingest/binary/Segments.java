package io.ictus.ingest.binary;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apiguardian.api.API;

/** The stretches of a recording that have no gap, with their places in the file and in time. */
@API(status = INTERNAL)
public final class Segments {
  private static final int MAX_SEGMENTS = 100_000;
  private static final double MAX_PAUSED_SECONDS = 366 * 86_400.0;

  record Segment(long position, long samples, double onsetSeconds) {}

  private final double rateHz;
  private final NavigableMap<Long, Segment> byFirstSample = new TreeMap<>();
  private long samples;
  private double pausedSeconds;

  /** Starts without a segment, and refuses a rate that no recording has. */
  public Segments(double rateHz) {
    if (!(rateHz >= 1e-3 && rateHz <= 1e6)) {
      throw new InvalidInputException("the header gives a sampling rate of " + rateHz + " Hz");
    }
    this.rateHz = rateHz;
  }

  /**
   * Appends a segment. A pause before the first sample of the recording is ignored.
   *
   * @param position where its first row starts, in bytes, which is not before the previous
   *     segment's end
   * @param pauseSeconds the unrecorded time before it
   */
  public void add(long position, long length, double pauseSeconds) {
    if (samples > 0 && pauseSeconds > 0) {
      pausedSeconds += pauseSeconds;
    }
    if (pausedSeconds > MAX_PAUSED_SECONDS) {
      throw new InvalidInputException("its pauses add up to over a year, so its times are damaged");
    }
    if (byFirstSample.size() == MAX_SEGMENTS) {
      throw new InvalidInputException("it has more than the limit of " + MAX_SEGMENTS + " pauses");
    }
    if (length > 0) {
      byFirstSample.put(samples, new Segment(position, length, samples / rateHz + pausedSeconds));
      samples += length;
    }
  }

  /**
   * Returns the pause that a time stamp shows, or zero if it shows none.
   *
   * @param lateSeconds how much later the stamp is than the previous stamp and the samples since
   *     then imply
   * @param errorSeconds a smaller difference than this is put down to the stamps' precision
   */
  public static double pause(double lateSeconds, double errorSeconds, Warnings warnings) {
    if (lateSeconds <= -errorSeconds) {
      warnings.add(
          "its clock goes back; the samples are read in their order, and a pause there is not known");
    }
    return lateSeconds >= errorSeconds ? lateSeconds : 0;
  }

  /** Returns the time of a sample, counted from 0 and possibly fractional, with pauses included. */
  public double secondsAt(double sample) {
    Map.Entry<Long, Segment> entry = byFirstSample.floorEntry((long) Math.floor(sample + 1e-6));
    return entry == null
        ? sample / rateHz
        : entry.getValue().onsetSeconds() + (sample - entry.getKey()) / rateHz;
  }

  public double rateHz() {
    return rateHz;
  }

  double recordedSeconds() {
    return samples / rateHz;
  }

  Iterator<Segment> iterator() {
    return byFirstSample.values().iterator();
  }
}
