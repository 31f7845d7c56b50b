package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Keeps the first time stamps of a recording, and measures the sampling rate from them.
 *
 * <p>Samples that were stamped together, in a burst or by a coarse clock, count as one point. The
 * points are split into runs wherever a step is further from the usual one than jitter explains,
 * which is at losses, pauses, clock resets and wild stamps. One slope is then fitted to all runs.
 * Where long steps recur throughout, the runs may be chunks that lack nothing, so the average rate
 * is measured too, from the ends of the runs.
 */
@API(status = INTERNAL)
public final class Stamps {
  private static final int MAX_STAMPS = 1 << 17;
  private static final int SPAN_POINTS = 8;
  private static final int LEAST_POINTS_TO_COMPARE = 30;
  private static final double MAX_CHANGE = 0.05;
  private static final double WINDOWS_TICK_SECONDS = 1.0 / 64;

  /** A step that is longer than this, forwards or backwards, is neither delivery nor jitter. */
  private static final double MAX_DELAY_SECONDS = 2.5;

  /** Samples that take longer than this to be stamped were not delivered together. */
  private static final double MAX_BURST_SECONDS = 0.5;

  /** Runs that follow one another more slowly than this may be trials with pauses between. */
  private static final double MAX_CHUNK_SECONDS = 1.5;

  /** The part of a recurring shortfall by which it may vary and still be regular. */
  private static final double MAX_IRREGULARITY = 0.25;

  /** Fewer odd steps than this are accidents, and not the way in which the stamps were made. */
  private static final int LEAST_REPEATS = 4;

  /** Indices of stamps, and for each but the last whether a run ends with it. */
  private static final class Runs {
    final int[] points;
    final boolean[] breaks;

    Runs(int[] points, boolean[] breaks) {
      this.points = points;
      this.breaks = breaks;
    }
  }

  private double[] stamps = new double[256];
  private long[] positions = new long[stamps.length];
  private int size;
  private long samples;

  /** Adds the stamp of the next sample, in any unit, or NaN if it has none. */
  public void add(double stamp) {
    if (Double.isFinite(stamp) && !isFull()) {
      if (size == stamps.length) {
        stamps = Arrays.copyOf(stamps, 2 * size);
        positions = Arrays.copyOf(positions, 2 * size);
      }
      stamps[size] = stamp;
      positions[size++] = samples;
    }
    samples++;
  }

  /** Whether further stamps would be ignored. */
  public boolean isFull() {
    return size == MAX_STAMPS;
  }

  /** The median stamp, whose size can show its unit. NaN if there is none. */
  public double typical() {
    return median(size, i -> stamps[i]);
  }

  /** Returns the rate, or empty if the stamps do not advance. */
  public Optional<StampedRate> rate(double secondsPerUnit) {
    double step = median(size - 1, this::stepAfter);
    double burstStep = burstStep(secondsPerUnit);
    boolean bursts = burstStep > 4 * step;
    int[] packetEnds = bursts ? new int[0] : beforeRegularStepsBack(step);
    boolean restarts = packetEnds.length > 0 && !(slope(packetEnds[0], packetEnds[1]) > step / 20);
    int[] ends =
        packetEnds.length > 0 && !restarts
            ? packetEnds
            : lastOfEachBurst(Math.max(0, bursts ? burstStep : step) / 4);
    int[] points = bursts && step > 0 ? stampedEdges(ends, step) : ends;
    // A coarse clock's ticks hold one sample more or fewer, without any loss.
    double slack = bursts || step == 0 || points.length < 0.75 * size ? 1.5 : 0.75;
    Runs runs = split(points, slack, !restarts, mayBeOneTick(step, secondsPerUnit), secondsPerUnit);
    double tick = median(points.length - 1, i -> stamps[points[i + 1]] - stamps[points[i]]);
    boolean coarse = step == 0 && tick * secondsPerUnit > MAX_DELAY_SECONDS;
    return rateOf(runs, coarse, secondsPerUnit)
        .map(
            rate ->
                bursts && step > 0
                    ? rate.or(1 / (step * secondsPerUnit), isRegular(points, step))
                    : withAverage(rate, runs, secondsPerUnit));
  }

  /**
   * Splits points into runs.
   *
   * @param slack by how many sample periods a step may be off without any jitter
   */
  private Runs split(
      int[] points, double slack, boolean mayJitter, boolean oneTick, double secondsPerUnit) {
    int span = Math.max(1, Math.min(SPAN_POINTS, points.length / SPAN_POINTS));
    double period = median(points.length - span, i -> slope(points[i], points[i + span]));
    if (!(period > 0 && Double.isFinite(period))) {
      return new Runs(new int[0], new boolean[0]);
    }
    double[] errors = errors(points, period);
    double usual = oneTick ? 0 : median(errors.length, i -> errors[i]);
    double limit = slack * period + (mayJitter ? jitter(errors, usual, period, secondsPerUnit) : 0);
    boolean[] breaks = new boolean[errors.length];
    for (int i = 0; i < errors.length; i++) {
      breaks[i] = !(Math.abs(errors[i] - usual) <= limit);
    }
    return new Runs(points, breaks);
  }

  private Optional<StampedRate> rateOf(Runs runs, boolean coarse, double secondsPerUnit) {
    double period = fit(runs.points, runs.breaks, 0, runs.points.length);
    double hz = 1 / (period * secondsPerUnit);
    if (!(hz > 0 && Double.isFinite(hz))) {
      return Optional.empty();
    }
    return Optional.of(
        new StampedRate(
            hz,
            Double.NaN,
            false,
            lostSamples(runs.points, runs.breaks, period, secondsPerUnit),
            (int) IntStream.range(0, runs.breaks.length).filter(i -> !runs.breaks[i]).count(),
            coarse,
            rateChanges(runs.points, runs.breaks)));
  }

  /** Adds the average rate where long steps recur throughout, and puts the likelier rate first. */
  private StampedRate withAverage(StampedRate within, Runs runs, double secondsPerUnit) {
    double period = 1 / (within.measuredHz() * secondsPerUnit);
    double[] errors = errors(runs.points, period);
    int[] ends =
        IntStream.range(0, errors.length)
            .filter(i -> runs.breaks[i] && errors[i] > 0)
            .filter(i -> errors[i] * secondsPerUnit <= MAX_DELAY_SECONDS)
            .map(i -> runs.points[i])
            .toArray();
    double length = median(ends.length - 1, i -> ends[i + 1] - ends[i]);
    if (ends.length < LEAST_REPEATS || length * ends.length < size / 2.0) {
      return within;
    }
    double cycle = median(ends.length - 1, i -> stamps[ends[i + 1]] - stamps[ends[i]]);
    boolean frequent = cycle * secondsPerUnit <= MAX_CHUNK_SECONDS;
    int[] edges = stampedEdges(ends, period);
    boolean regular = isRegular(edges, period);
    return rateOf(split(edges, 1.5, true, false, secondsPerUnit), within.coarse(), secondsPerUnit)
        .filter(average -> (frequent || regular) && average.hz() < within.hz())
        .filter(average -> average.contradicts(within.measuredHz()))
        .map(
            average ->
                frequent
                    ? StampedRate.likelier(within, average, regular)
                    : within.or(average.measuredHz(), cycle * secondsPerUnit <= MAX_DELAY_SECONDS))
        .orElse(within);
  }

  /** A chunk's own stamp is its last sample's or its first's, which differ if lengths vary. */
  private int[] stampedEdges(int[] ends, double period) {
    int[] starts = Arrays.stream(ends).map(i -> i + 1).filter(i -> i < size).toArray();
    return spread(starts) < spread(ends) / 2 && isRegular(starts, period) ? starts : ends;
  }

  private double spread(int[] edges) {
    double usual = usualSlope(edges);
    return median(edges.length - 1, i -> Math.abs(slope(edges[i], edges[i + 1]) - usual));
  }

  private double usualSlope(int[] edges) {
    return median(edges.length - 1, i -> slope(edges[i], edges[i + 1]));
  }

  /** Whether the runs between edges all take longer than the period implies, by the same part. */
  private boolean isRegular(int[] edges, double period) {
    return spread(edges) <= MAX_IRREGULARITY * (usualSlope(edges) - period);
  }

  /** Adds up the breaks that are too short to be gaps, so that late and early stamps cancel. */
  private long lostSamples(int[] points, boolean[] breaks, double period, double secondsPerUnit) {
    double[] errors = errors(points, period);
    double lost =
        IntStream.range(0, errors.length)
            .filter(i -> breaks[i])
            .mapToDouble(i -> errors[i])
            .filter(error -> Math.abs(error) * secondsPerUnit <= GapFinder.TOLERANCE_SECONDS)
            .sum();
    return Math.max(0, Math.round(lost / period));
  }

  /** Compares the first third of the points with the last. */
  private boolean rateChanges(int[] points, boolean[] breaks) {
    int third = points.length / 3;
    double early = fit(points, breaks, 0, third);
    double late = fit(points, breaks, points.length - third, points.length);
    return third >= LEAST_POINTS_TO_COMPARE && Math.abs(early / late - 1) > MAX_CHANGE;
  }

  /**
   * Returns the step from one burst to the next, or NaN if there are no bursts. It is the step
   * length that accounts for the middle of the elapsed time, leaving out the few longest steps.
   */
  private double burstStep(double secondsPerUnit) {
    double[] steps =
        IntStream.range(0, size - 1)
            .mapToDouble(this::stepAfter)
            .filter(step -> step > 0 && step * secondsPerUnit <= MAX_DELAY_SECONDS)
            .sorted()
            .toArray();
    int kept = Math.max(0, steps.length - (LEAST_REPEATS - 1));
    double total = Arrays.stream(steps, 0, kept).sum();
    double sum = 0;
    for (int i = 0; i < kept; i++) {
      sum += steps[i];
      if (sum > total / 2) {
        double between = steps[i];
        double within = Arrays.stream(steps).filter(step -> step <= between / 4).sum();
        long count = Arrays.stream(steps).filter(step -> step > between / 4).count();
        return within * secondsPerUnit / count < MAX_BURST_SECONDS ? between : Double.NaN;
      }
    }
    return Double.NaN;
  }

  /**
   * Returns the last sample of each packet if the stamps step back at even intervals. They do that
   * where packets are stamped and the samples within them are spaced at too low a rate.
   */
  private int[] beforeRegularStepsBack(double step) {
    int[] ends = IntStream.range(0, size - 1).filter(i -> stepAfter(i) < -step / 2).toArray();
    boolean regular =
        ends.length >= LEAST_REPEATS
            && IntStream.range(1, ends.length).map(i -> ends[i] - ends[i - 1]).distinct().count()
                == 1;
    return regular ? ends : new int[0];
  }

  /** Stamps from a clock that ticks about once a sample step by one tick or two, without a loss. */
  private static boolean mayBeOneTick(double step, double secondsPerUnit) {
    return Math.abs(Math.log10(step) - Math.rint(Math.log10(step))) < 1e-3
        || Math.abs(step * secondsPerUnit / WINDOWS_TICK_SECONDS - 1) < 0.05;
  }

  /** Leaves out the final burst where it can, since the recording may end in the middle of it. */
  private int[] lastOfEachBurst(double withinBurst) {
    int[] ends =
        IntStream.range(0, size - 1).filter(i -> Math.abs(stepAfter(i)) > withinBurst).toArray();
    return ends.length < 2 || ends.length == size - 1 ? IntStream.range(0, size).toArray() : ends;
  }

  /**
   * Returns how far jitter may move a step. No loss makes a step shorter, so steps that are too
   * short show the jitter even where only a few stamps have any.
   */
  private static double jitter(double[] errors, double usual, double period, double unitSeconds) {
    double[] early =
        Arrays.stream(errors)
            .map(error -> usual - error)
            .filter(by -> by > 0.75 * period && by * unitSeconds <= MAX_DELAY_SECONDS)
            .sorted()
            .toArray();
    return Math.max(
        5 * median(errors.length, i -> Math.abs(errors[i] - usual)),
        early.length < LEAST_REPEATS ? 0 : 2 * early[early.length - LEAST_REPEATS]);
  }

  /** Fits one slope by least squares to the runs between breaks, each with its own intercept. */
  private double fit(int[] points, boolean[] breaks, int start, int end) {
    double covariance = 0;
    double variance = 0;
    int from = start;
    for (int to = start; to < end; to++) {
      if (to == end - 1 || breaks[to]) {
        double middle =
            Arrays.stream(points, from, to + 1).mapToDouble(i -> positions[i]).average().orElse(0);
        for (int i = from; i <= to; i++) {
          double distance = positions[points[i]] - middle;
          covariance += distance * (stamps[points[i]] - stamps[points[from]]);
          variance += distance * distance;
        }
        from = to + 1;
      }
    }
    return covariance / variance;
  }

  /** How much longer than the period implies it takes from each point to the next. */
  private double[] errors(int[] points, double period) {
    return IntStream.range(0, points.length - 1)
        .mapToDouble(
            i ->
                (slope(points[i], points[i + 1]) - period)
                    * (positions[points[i + 1]] - positions[points[i]]))
        .toArray();
  }

  private double stepAfter(int i) {
    return slope(i, i + 1);
  }

  private double slope(int from, int to) {
    return (stamps[to] - stamps[from]) / (positions[to] - positions[from]);
  }

  private static double median(int count, IntToDoubleFunction value) {
    double[] sorted = IntStream.range(0, count).mapToDouble(value).sorted().toArray();
    return count < 1 ? Double.NaN : sorted[(count - 1) / 2];
  }
}
