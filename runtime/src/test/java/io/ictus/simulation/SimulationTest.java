package io.ictus.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.state.StayChange;
import io.ictus.simulation.Checker.Violation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the real stages under drawn faults, and has the {@link Checker} judge each run. {@code
 * -Dictus.seed=S} runs one seed, and {@code -Dictus.seeds=N} runs N of them, from S or from 1.
 */
class SimulationTest {
  /** Between them, these draw every action and every flaw. */
  private static final List<Long> FIXED_SEEDS = List.of(7L, 22L, 23L, 37L);

  /** A small real network, which was trained on simulated seizures. */
  private static final String MODEL = "../released/stored/1/model";

  private static final int SEEDS_THAT_DRAW_EVERYTHING = 30;

  @TempDir Path folder;

  @Test
  void whileALiveSourceSendsItsSeizuresAreAlertedOrItsBedHasNoSignal() throws IOException {
    List<Long> seeds = seeds();
    Map<String, Integer> counts = new TreeMap<>();
    List<String> failures = new ArrayList<>();
    try (Ward ward = new Ward(Scorer.load(ModelBundle.open(MODEL), List.of(Provider.CPU)))) {
      for (long seed : seeds) {
        Simulation simulation = new Simulation(seed, ward, folder);
        simulation.run();
        Checker checker = new Checker(simulation.history);
        simulation.counts.forEach((name, count) -> counts.merge(name, count, Integer::sum));
        checker.judged.forEach((rule, count) -> counts.merge(rule.name(), count, Integer::sum));
        failures.addAll(report(seed, simulation, checker));
      }
    }
    System.out.println(seeds.size() + " seeds: " + counts);
    assertThat(failures).as("failures, whose stories are printed above").isEmpty();
    if (seeds.equals(FIXED_SEEDS) || seeds.size() >= SEEDS_THAT_DRAW_EVERYTHING) {
      assertThat(counts.keySet()).containsAll(everything());
    }
  }

  /** Prints each failure with the story of its bed, and returns the headings. */
  private static List<String> report(long seed, Simulation run, Checker checker) {
    List<String> headings = new ArrayList<>();
    long end = run.history.endMillis;
    for (Violation one : checker.violations) {
      headings.add(print(seed, run, one.bed(), one.millis(), one.rule() + ": " + one.text()));
    }
    for (Bed bed : run.beds) {
      run.failures.forEach(failure -> headings.add(print(seed, run, bed.name, end, failure)));
      if (headings.isEmpty()) {
        run.pageErrorAbout(bed)
            .ifPresent(error -> headings.add(print(seed, run, bed.name, end, "the page " + error)));
      }
    }
    return headings;
  }

  private static String print(long seed, Simulation run, String bed, long millis, String text) {
    String heading = "seed %s at %s, %s: %s".formatted(seed, Story.time(millis), bed, text);
    System.out.println(heading + "\n" + Story.of(run.history, bed, millis) + "\n");
    return heading;
  }

  private static List<Long> seeds() {
    Long first = Long.getLong("ictus.seed");
    Long count = Long.getLong("ictus.seeds");
    if (first == null && count == null) {
      return FIXED_SEEDS;
    }
    long from = first == null ? 1 : first;
    return LongStream.range(from, from + (count == null ? 1 : count)).boxed().toList();
  }

  private static List<String> everything() {
    return Stream.of(
            Stream.of(Action.values()).map(Enum::name),
            Stream.of(StayChange.values()).map(Enum::name),
            Stream.of(BadRecords.Flaw.values()).map(Enum::name),
            Stream.of(Checker.Rule.values()).map(Enum::name),
            BadRecords.TOPICS.stream().map(topic -> "BAD_RECORD on " + topic.name()),
            Stream.of("sessions expire"),
            Stream.of("framing", "scoring", "alerting")
                .flatMap(stage -> Stream.of(stage + " is killed", stage + " hangs")))
        .flatMap(names -> names)
        .toList();
  }
}
