package io.ictus.example;

import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.runtime.Ictus;
import io.ictus.schemas.AlertJson;
import java.io.IOException;
import java.io.PrintStream;

/** Starts Ictus, publishes a simulated patient, and prints the alerts. It needs ictus-runtime. */
public final class EmbeddedMonitor {
  private EmbeddedMonitor() {}

  public static void run(PrintStream out) throws IOException, InterruptedException {
    try (Ictus ictus = Ictus.builder().onAlert(alert -> out.println(AlertJson.of(alert))).start()) {
      Scenario patient = Scenario.background(1, 120).withSeizure(30, 40);
      ictus.replay("bed-1", new Simulator(patient));
    }
  }
}
