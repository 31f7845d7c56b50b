package io.ictus.training.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.BidsFiles;
import io.ictus.ingest.EegSource;
import io.ictus.ingest.OutputFile;
import io.ictus.ingest.SzcoreEvents;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Writes simulated patients in the layout that {@link Datasets} reads. */
@API(status = INTERNAL)
public final class SimulatedDataset {
  private static final LocalDateTime START = LocalDateTime.of(1985, 1, 1, 0, 0);
  private static final int FILE_SECONDS = 3600;

  private SimulatedDataset() {}

  /** Adds a BIDS subject, named after the scenario's seed, in new files of up to an hour each. */
  public static List<Path> write(Path folder, Scenario scenario, DoubleConsumer secondsWritten)
      throws IOException {
    String subject = "sub-simulated" + scenario.seed();
    Path eeg = Files.createDirectories(folder.resolve(subject).resolve("eeg"));
    Simulator simulator = new Simulator(scenario);
    List<Path> files = new ArrayList<>();
    for (long start = 0; start < scenario.seconds(); start += FILE_SECONDS) {
      Span span =
          new Span((double) start, (double) Math.min(scenario.seconds(), start + FILE_SECONDS));
      // BIDS asks for a task in the name, but users' scripts rely on these names.
      String stem = String.format(Locale.ROOT, "%s_run-%03d", subject, files.size() + 1);
      Path file = eeg.resolve(stem + "_eeg.edf");
      EdfWriter.write(
          new Part(simulator, (long) span.seconds()),
          START.plusSeconds(start),
          file,
          seconds -> secondsWritten.accept(span.from() + seconds));
      List<SzcoreEvents.Event> events =
          scenario
              .onsets()
              .mapToObj(
                  onset -> new Span((double) onset, (double) (onset + scenario.seizureSeconds())))
              .flatMap(seizure -> seizure.overlap(span).stream())
              .map(
                  part ->
                      new SzcoreEvents.Event(part.from() - span.from(), part.to() - span.from()))
              .toList();
      SzcoreEvents.write(
          EventsFile.beside(file), events, Optional.of(START.plusSeconds(start)), span.seconds());
      addMissing(eeg, BidsFiles.ofRun(stem, simulator.format(), span.seconds(), Origin.SIMULATED));
      files.add(file);
    }
    addMissing(folder, BidsFiles.ofDataset("Simulated EEG from Ictus"));

    return files;
  }

  /** BIDS allows only one README, whatever its extension. */
  private static void addMissing(Path folder, Map<String, String> files) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      if (Stream.of("", ".md", ".rst", ".txt")
          .map(extension -> folder.resolve(file.getKey() + extension))
          .noneMatch(path -> Files.exists(path, LinkOption.NOFOLLOW_LINKS))) {
        OutputFile.write(folder.resolve(file.getKey()), file.getValue().getBytes(UTF_8));
      }
    }
  }

  /**
   * A source that delivers only the simulator's next {@code seconds}, indexed from zero. It relies
   * on each block being one second long.
   */
  private static final class Part implements EegSource {
    private final Simulator simulator;
    private final long seconds;
    private long done;

    Part(Simulator simulator, long seconds) {
      this.simulator = simulator;
      this.seconds = seconds;
    }

    @Override
    public SignalFormat format() {
      return simulator.format();
    }

    @Override
    public Origin origin() {
      return simulator.origin();
    }

    @Override
    public Optional<Samples> read() {
      return done == seconds
          ? Optional.empty()
          : simulator.read().map(block -> new Samples(done++ * block.length(), block.microvolts()));
    }
  }
}
