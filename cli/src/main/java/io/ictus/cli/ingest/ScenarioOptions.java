package io.ictus.cli.ingest;

import io.ictus.ingest.simulator.Scenario;
import picocli.CommandLine.Option;

/** Describes simulated patients. */
final class ScenarioOptions {
  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same EEG. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Option(
      names = "--seizure-at",
      paramLabel = "S",
      description = "When the first seizure starts. Default: ${DEFAULT-VALUE}.")
  private long firstOnset = 60;

  @Option(
      names = "--seizure-seconds",
      paramLabel = "S",
      description = "How long each lasts; 0 for none. Default: ${DEFAULT-VALUE}.")
  private int length = 45;

  @Option(
      names = "--seizure-every",
      paramLabel = "S",
      description = "From one onset to the next. Default: ${DEFAULT-VALUE}.")
  private long interval = 600;

  @Option(
      names = "--preictal-seconds",
      paramLabel = "S",
      description = "Plant a drift this long before each. Default: none.")
  private long drift;

  Scenario patient(int index, long seconds) {
    return new Scenario(seed + index, seconds, firstOnset, length, interval, drift);
  }
}
