package io.ictus.training.score;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.score.Outcome.Detection;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apiguardian.api.API;

/**
 * Counts of seizures and alerts, summed over some recordings.
 *
 * @param delays from onset to alert, for each seizure during which an alert was raised
 * @param backgroundSeconds seizure-free time outside postictal files and SzCORE's tolerances
 * @param falseAlerts alerts raised in that time
 * @param earlyAlerts alerts raised within the tolerance ahead of a seizure. They count neither as
 *     false nor as finding the seizure.
 * @param falseStatus alerts of status epilepticus whose detection overlaps no labelled seizure
 */
@API(status = INTERNAL)
public record Tally(
    int recordings,
    int seizures,
    List<Double> delays,
    double backgroundSeconds,
    int falseAlerts,
    Files background,
    Files postictal,
    Szcore events,
    Szcore samples,
    int earlyAlerts,
    int falseStatus) {

  /** Creates a tally with no early alert and no false status epilepticus. */
  public Tally(
      int recordings,
      int seizures,
      List<Double> delays,
      double backgroundSeconds,
      int falseAlerts,
      Files background,
      Files postictal,
      Szcore events,
      Szcore samples) {
    this(
        recordings,
        seizures,
        delays,
        backgroundSeconds,
        falseAlerts,
        background,
        postictal,
        events,
        samples,
        0,
        0);
  }

  /** Seizure-free files of one kind, and how many of them had an alert. */
  public record Files(int count, int alarmed) {
    private static final Files NONE = new Files(0, 0);

    private Files plus(Files other) {
      return new Files(count + other.count, alarmed + other.alarmed);
    }
  }

  public static Tally of(List<Outcome> outcomes) {
    return sum(outcomes.stream().map(Tally::of).toList());
  }

  static Tally sum(List<Tally> parts) {
    return new Tally(
        parts.stream().mapToInt(Tally::recordings).sum(),
        parts.stream().mapToInt(Tally::seizures).sum(),
        parts.stream().flatMap(part -> part.delays.stream()).toList(),
        parts.stream().mapToDouble(Tally::backgroundSeconds).sum(),
        parts.stream().mapToInt(Tally::falseAlerts).sum(),
        parts.stream().map(Tally::background).reduce(Files.NONE, Files::plus),
        parts.stream().map(Tally::postictal).reduce(Files.NONE, Files::plus),
        parts.stream().map(Tally::events).reduce(Szcore.NONE, Szcore::plus),
        parts.stream().map(Tally::samples).reduce(Szcore.NONE, Szcore::plus),
        parts.stream().mapToInt(Tally::earlyAlerts).sum(),
        parts.stream().mapToInt(Tally::falseStatus).sum());
  }

  private static Tally of(Outcome outcome) {
    Recording recording = outcome.recording();
    List<Detection> detections = outcome.detections();
    List<Double> delays =
        recording.seizures().stream()
            .flatMap(
                seizure ->
                    detections.stream()
                        .filter(d -> d.isRaisedDuring(seizure))
                        .limit(1)
                        .map(d -> d.atSeconds() - seizure.from()))
            .toList();
    List<Span> notBackground =
        recording.postictal()
            ? List.of(new Span(0, recording.seconds()))
            : Span.join(
                recording.seizures().stream()
                    .map(
                        s ->
                            new Span(
                                Math.max(0, s.from() - Szcore.TOLERANCE_BEFORE_SECONDS),
                                Math.min(
                                    recording.seconds(), s.to() + Szcore.TOLERANCE_AFTER_SECONDS)))
                    .toList(),
                0);
    long falseAlerts =
        detections.stream()
            .filter(d -> notBackground.stream().noneMatch(span -> span.contains(d.atSeconds())))
            .count();
    Files file =
        recording.seizures().isEmpty() ? new Files(1, detections.isEmpty() ? 0 : 1) : Files.NONE;
    List<Span> spans = detections.stream().map(Detection::span).toList();
    return new Tally(
        1,
        recording.seizures().size(),
        delays,
        recording.recorded(new Span(0, recording.seconds()).without(notBackground)).stream()
            .mapToDouble(Span::seconds)
            .sum(),
        (int) falseAlerts,
        recording.postictal() ? Files.NONE : file,
        recording.postictal() ? file : Files.NONE,
        Szcore.events(recording.seizures(), spans, recording.seconds()),
        Szcore.samples(recording.seizures(), spans, recording.seconds()),
        (int) detections.stream().filter(d -> isEarly(d, recording.seizures())).count(),
        (int)
            detections.stream()
                .filter(Detection::status)
                .filter(
                    d -> recording.seizures().stream().allMatch(s -> s.overlap(d.span()).isEmpty()))
                .count());
  }

  private static boolean isEarly(Detection alert, List<Span> seizures) {
    return seizures.stream().noneMatch(alert::isRaisedDuring)
        && seizures.stream()
            .map(seizure -> seizure.from() - alert.atSeconds())
            .anyMatch(ahead -> ahead >= 0 && ahead <= Szcore.TOLERANCE_BEFORE_SECONDS);
  }

  public int found() {
    return delays.size();
  }

  /**
   * The share of seizures that were found. Like the other ratios, it is NaN where it is undefined.
   */
  public double sensitivity() {
    return (double) found() / seizures;
  }

  public double falseAlertsPerHour() {
    return falseAlerts * 3600 / backgroundSeconds;
  }

  public double falseAlertsPerDay() {
    return 24 * falseAlertsPerHour();
  }

  public double medianDelaySeconds() {
    return quantile(delays.stream().mapToDouble(Double::doubleValue), 0.5);
  }

  /** Computes a quantile by linear interpolation, ignoring NaN values. */
  static double quantile(DoubleStream values, double share) {
    double[] sorted = values.filter(value -> !Double.isNaN(value)).sorted().toArray();
    if (sorted.length == 0) {
      return Double.NaN;
    }
    double position = share * (sorted.length - 1);
    double below = sorted[(int) position];
    return below + (position - (int) position) * (sorted[(int) Math.ceil(position)] - below);
  }
}
