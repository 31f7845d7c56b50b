package io.ictus.report;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Priority;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Divides a period into time with usable signal, with poor signal and with none. Each list is in
 * order, and no two spans of the three overlap.
 *
 * @param poor when half of the channels or more were faulty
 * @param faultySeconds for how long each channel was named as faulty
 */
record SignalQuality(
    List<Span> usable, List<Span> poor, List<Span> missing, Map<Fault, Double> faultySeconds) {

  /** A channel, and whether it was flat, railed or noisy. */
  record Fault(String channel, String kind) {}

  static SignalQuality of(Findings findings) {
    List<Span> usable = new ArrayList<>();
    List<Span> recorded = new ArrayList<>();
    Map<Fault, Double> faulty =
        new TreeMap<>(Comparator.comparing(Fault::channel).thenComparing(Fault::kind));
    for (Findings.Part part : findings.parts()) {
      List<Span> lost =
          new ArrayList<>(part.latest(AlertKind.NO_SIGNAL).map(part::spanOf).toList());
      List<Span> scored = part.span().without(lost);
      recorded.addAll(scored);
      for (List<Alert> life : part.lives(AlertKind.POOR_SIGNAL)) {
        Span whole = part.spanOf(life.get(life.size() - 1));
        for (int i = 0; i < life.size(); i++) {
          Alert step = life.get(i);
          double from = i == 0 ? whole.from() : part.offsetSeconds() + step.getAtSeconds();
          double to =
              i + 1 < life.size()
                  ? part.offsetSeconds() + life.get(i + 1).getAtSeconds()
                  : whole.to();
          Span span = new Span(from, to).within(whole);
          // The alert policy raises the priority once half of the channels are faulty.
          if (step.getPriority() != Priority.LOW) {
            lost.add(span);
          }
          double seconds = span.within(findings.period()).coveredBy(scored);
          if (seconds > 0) {
            step.getFaults()
                .forEach(
                    (label, fault) ->
                        faulty.merge(
                            new Fault(label, fault.toLowerCase(Locale.ROOT)),
                            seconds,
                            Double::sum));
          }
        }
      }
      usable.addAll(part.span().without(lost));
    }
    Span period = findings.period();
    List<Span> missing = period.without(recorded);
    return new SignalQuality(
        Span.union(usable.stream().map(period::within)),
        period.without(Stream.concat(usable.stream(), missing.stream()).toList()),
        missing,
        faulty);
  }

  double usableSeconds() {
    return Span.total(usable);
  }

  double unusableSeconds() {
    return Span.total(poor) + Span.total(missing);
  }
}
