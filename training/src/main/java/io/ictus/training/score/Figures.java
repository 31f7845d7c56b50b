package io.ictus.training.score;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.training.data.Recording;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The figures for a group of subjects. The clip figures, which count a seizure as found only if an
 * alert is raised during it, pool all recordings. SzCORE's figures are computed for each subject
 * and averaged over those for whom they are defined.
 */
@API(status = INTERNAL)
public record Figures(String name, List<Tally> subjects) {
  /** The name of the figures for few derivations. */
  public static final String FEW = "few";

  private static final int RESAMPLES = 1000;

  /** A 95 % confidence interval. */
  public record Interval(double low, double high) {}

  public static Figures of(String name, List<Outcome> outcomes) {
    return new Figures(
        name, group(outcomes, Recording::subject).values().stream().map(Tally::of).toList());
  }

  /** One set of figures for each value of a key, such as the data set, in the key's order. */
  public static List<Figures> by(Function<Recording, String> key, List<Outcome> outcomes) {
    return group(outcomes, key).entrySet().stream()
        .map(entry -> of(entry.getKey(), entry.getValue()))
        .toList();
  }

  public Tally pooled() {
    return Tally.sum(subjects);
  }

  public double event(ToDoubleFunction<Szcore> ratio) {
    return mean(Tally::events, ratio);
  }

  public double sample(ToDoubleFunction<Szcore> ratio) {
    return mean(Tally::samples, ratio);
  }

  /**
   * A seeded percentile bootstrap. It resamples subjects, since one person's seizures are alike.
   */
  public Interval interval(ToDoubleFunction<Figures> figure) {
    Random random = new Random(0);
    double[] values = new double[subjects.size() > 1 ? RESAMPLES : 0];
    Arrays.setAll(
        values,
        i ->
            figure.applyAsDouble(
                new Figures(
                    name,
                    random
                        .ints(subjects.size(), 0, subjects.size())
                        .mapToObj(subjects::get)
                        .toList())));
    return new Interval(
        Tally.quantile(Arrays.stream(values), 0.025), Tally.quantile(Arrays.stream(values), 0.975));
  }

  /**
   * The confidence interval of false alerts a day. The bootstrap captures differences between
   * subjects, but its interval has no width when the count is zero. Each end is therefore the wider
   * of the bootstrap's and the exact Poisson interval's.
   */
  public Interval falseAlertsPerDayInterval() {
    Tally all = pooled();
    double days = all.backgroundSeconds() / Duration.ofDays(1).toSeconds();
    if (days == 0) {
      return new Interval(Double.NaN, Double.NaN);
    }
    Interval counted = Poisson.interval(all.falseAlerts());
    Interval resampled = interval(figures -> figures.pooled().falseAlertsPerDay());
    // A comparison with NaN is false, so one subject alone gets the Poisson interval.
    return new Interval(
        resampled.low() < counted.low() / days ? resampled.low() : counted.low() / days,
        resampled.high() > counted.high() / days ? resampled.high() : counted.high() / days);
  }

  /**
   * The figures for full montages and for few derivations. A kind without recordings is left out.
   */
  public static List<Figures> byMontage(List<Outcome> outcomes) {
    return by(Figures::montageOf, outcomes);
  }

  /** The name under which {@link #byMontage} lists a recording. */
  public static String montageOf(Recording recording) {
    return recording.hasFewDerivations() ? FEW : "full";
  }

  /** The clip figures. Undefined ones are null. */
  public ObjectNode clipsToJson() {
    Tally all = pooled();
    return JsonNodeFactory.instance
        .objectNode()
        .put("seizures", all.seizures())
        .put("found", all.found())
        .put("sensitivity", defined(all.sensitivity()))
        .put("medianDelaySeconds", defined(all.medianDelaySeconds()))
        .put("backgroundHours", defined(all.backgroundSeconds() / 3600))
        .put("falseAlerts", all.falseAlerts())
        .put("falseAlertsPerHour", defined(all.falseAlertsPerHour()))
        .put("falseAlertsPerDay", defined(all.falseAlertsPerDay()))
        .put("earlyAlerts", all.earlyAlerts())
        .put("falseStatusEpilepticus", all.falseStatus())
        .put("backgroundFiles", all.background().count())
        .put("backgroundFilesAlarmed", all.background().alarmed())
        .put("postictalFiles", all.postictal().count())
        .put("postictalFilesAlarmed", all.postictal().alarmed());
  }

  public ObjectNode toJson() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", name)
            .put("subjects", subjects.size())
            .put("recordings", pooled().recordings());
    json.set("clips", clipsToJson());
    Interval perDay = falseAlertsPerDayInterval();
    json.putArray("falseAlertsPerDay95").add(defined(perDay.low())).add(defined(perDay.high()));
    addSzcore(json.putObject("event"), Tally::events);
    addSzcore(json.putObject("sample"), Tally::samples);
    return json;
  }

  /** Prepares a value for JSON: rounded to six decimals, or null if it is not finite. */
  public static @Nullable Double defined(double value) {
    return Double.isFinite(value) ? Math.round(value * 1e6) / 1e6 : null;
  }

  private void addSzcore(ObjectNode json, Function<Tally, Szcore> kind) {
    Szcore sum = kind.apply(pooled());
    json.put("reference", sum.reference())
        .put("tp", sum.truePositives())
        .put("fp", sum.falsePositives())
        .put("sensitivity", defined(mean(kind, Szcore::sensitivity)))
        .put("precision", defined(mean(kind, Szcore::precision)))
        .put("f1", defined(mean(kind, Szcore::f1)))
        .put("fpPerDay", defined(mean(kind, Szcore::falsePositivesPerDay)));
  }

  private double mean(Function<Tally, Szcore> kind, ToDoubleFunction<Szcore> ratio) {
    return subjects.stream()
        .map(kind)
        .mapToDouble(ratio)
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  private static Map<String, List<Outcome>> group(
      List<Outcome> outcomes, Function<Recording, String> key) {
    return outcomes.stream()
        .collect(
            Collectors.groupingBy(
                outcome -> key.apply(outcome.recording()), TreeMap::new, Collectors.toList()));
  }
}
