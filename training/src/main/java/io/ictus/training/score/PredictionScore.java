package io.ictus.training.score;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.model.alert.PreictalSettings;
import io.ictus.training.data.Span;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/**
 * How well alarms predicted seizures, and whether chance would have done as well.
 *
 * @param seizures the number that could have been predicted. A seizure counts if there is no other
 *     within a warning's length before it, and at least half of the time in which a true alarm for
 *     it could fall was recorded.
 * @param hoursAtRisk the recorded time in which an alarm would be false
 * @param warningShare the share of the recorded time that was under a warning
 */
@API(status = INTERNAL)
public record PredictionScore(
    int seizures,
    int predicted,
    int falsePredictions,
    double hoursAtRisk,
    double warningShare,
    double occurrenceHours) {
  private static final double SIGNIFICANCE = 0.05;

  /** All times are on one clock. An alarm is true if an onset falls in its occurrence period. */
  public static PredictionScore of(
      List<Double> alarms, List<Span> allSeizures, List<Span> recorded, PreictalSettings settings) {
    List<Span> trueTimes = new ArrayList<>();
    int seizures = 0;
    int predicted = 0;
    double previousEnd = Double.NEGATIVE_INFINITY;
    for (Span seizure : allSeizures) {
      Span window =
          new Span(
              Math.max(0, seizure.from() - settings.warningSeconds()),
              Math.max(0, seizure.from() - settings.horizonSeconds()));
      trueTimes.add(window);
      if (previousEnd <= window.from()
          && overlapSeconds(List.of(window), recorded) >= settings.occurrenceSeconds() / 2.0) {
        seizures++;
        predicted += alarms.stream().anyMatch(window::contains) ? 1 : 0;
      }
      previousEnd = seizure.to();
    }
    double total = recorded.stream().mapToDouble(Span::seconds).sum();
    List<Span> warnings =
        alarms.stream().map(alarm -> new Span(alarm, alarm + settings.warningSeconds())).toList();
    return new PredictionScore(
        seizures,
        predicted,
        (int)
            alarms.stream()
                .filter(alarm -> trueTimes.stream().noneMatch(window -> window.contains(alarm)))
                .count(),
        (total - overlapSeconds(trueTimes, recorded)) / 3600,
        overlapSeconds(warnings, recorded) / total,
        settings.occurrenceSeconds() / 3600.0);
  }

  public double falsePredictionsPerHour() {
    return falsePredictions / hoursAtRisk;
  }

  /**
   * The probability that alarms at random times, at this rate of false predictions, would predict
   * at least as many seizures.
   */
  public double chanceProbability() {
    return chanceOfAsMany(1 - Math.exp(-alarmsPerOccurrencePeriod()));
  }

  /**
   * Like {@link #chanceProbability}, but for alarms whose occurrence periods never overlap, as a
   * refractory time ensures. Such alarms cover more time than random ones, so without this test a
   * predictor that is always warning could pass.
   */
  public double spacedChanceProbability() {
    return chanceOfAsMany(Math.min(1, alarmsPerOccurrencePeriod()));
  }

  /**
   * The expected number of false alarms in one occurrence period. If none was seen, it uses the
   * upper 95 % bound of the rate, because a rate of zero would let any short recording pass.
   */
  private double alarmsPerOccurrencePeriod() {
    return (falsePredictions > 0 ? falsePredictions : -Math.log(SIGNIFICANCE))
        / hoursAtRisk
        * occurrenceHours;
  }

  private double chanceOfAsMany(double hit) {
    double tail = 0;
    double ways = 1;
    for (int k = 0; k <= seizures; k++) {
      tail += k >= predicted ? ways * Math.pow(hit, k) * Math.pow(1 - hit, seizures - k) : 0;
      ways = ways * (seizures - k) / (k + 1);
    }
    return Math.min(1, tail);
  }

  public boolean beatsChance() {
    return Math.max(chanceProbability(), spacedChanceProbability()) < SIGNIFICANCE;
  }

  public ObjectNode toJson() {
    return JsonNodeFactory.instance
        .objectNode()
        .put("seizures", seizures)
        .put("predicted", predicted)
        .put("sensitivity", Figures.defined((double) predicted / seizures))
        .put("hoursAtRisk", Figures.defined(hoursAtRisk))
        .put("falsePredictions", falsePredictions)
        .put("falsePredictionsPerHour", Figures.defined(falsePredictionsPerHour()))
        .put("timeInWarning", Figures.defined(warningShare))
        .put("chanceProbability", Figures.defined(chanceProbability()))
        .put("spacedChanceProbability", Figures.defined(spacedChanceProbability()))
        .put("passedChanceTest", beatsChance());
  }

  /** The seconds that two lists of spans, each in order, have in common. */
  private static double overlapSeconds(List<Span> some, List<Span> others) {
    return Span.join(some, 0).stream()
        .flatMap(one -> others.stream().flatMap(other -> one.overlap(other).stream()))
        .mapToDouble(Span::seconds)
        .sum();
  }
}
