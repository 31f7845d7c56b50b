package io.ictus.training.data;

import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;

/** Writes simulated patients in the layout that {@link Datasets} reads. */
public final class SimulatedDataset {
  private static final LocalDateTime START = LocalDateTime.of(1985, 1, 1, 0, 0);

  private SimulatedDataset() {}

  /** Adds a BIDS subject, named after the scenario's seed, and returns its one new recording. */
  public static Path write(Path folder, Scenario scenario, DoubleConsumer secondsWritten)
      throws IOException {
    String subject = "sub-simulated" + scenario.seed();
    Path file =
        Files.createDirectories(folder.resolve(subject).resolve("eeg"))
            .resolve(subject + "_task-szMonitoring_eeg.edf");
    EdfWriter.write(new Simulator(scenario), START, file, secondsWritten);
    List<EventsFile.Event> events =
        scenario
            .onsets()
            .mapToObj(
                onset ->
                    new Span(
                        (double) onset,
                        (double) Math.min(scenario.seconds(), onset + scenario.seizureSeconds())))
            .map(span -> new EventsFile.Event(span, OptionalDouble.empty(), List.of()))
            .toList();
    EventsFile.write(
        EventsFile.beside(file), events, Optional.of(START), (double) scenario.seconds());
    return file;
  }
}
