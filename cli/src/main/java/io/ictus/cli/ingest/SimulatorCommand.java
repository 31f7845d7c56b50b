package io.ictus.cli.ingest;

import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.event.SessionRef;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "simulator", description = "Publish a simulated patient, and print the alerts.")
final class SimulatorCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(names = "--bed", paramLabel = "BED", description = "Default: ${DEFAULT-VALUE}.")
  private String bed = "simulated";

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "How long to run. Default: until stopped.")
  private long seconds = Scenario.FOREVER;

  @Mixin private final ScenarioOptions scenario = new ScenarioOptions();
  @Mixin private final PlaybackOptions playback = new PlaybackOptions();

  SimulatorCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Acquisition.checkBed(bed);
    Simulator source = new Simulator(scenario.patient(0, seconds));
    double length = seconds == Scenario.FOREVER ? Double.POSITIVE_INFINITY : (double) seconds;
    SessionRef session =
        playback.keepsUpWithTheClock()
            ? Acquisition.newRealTimeSession(bed, source.origin())
            : Acquisition.newSession(bed, source.origin(), null);
    if (playback.keepsUpWithTheClock() && playback.joinsAService()) {
      playback.playLive(terminal, new Acquisition(session, source), length);
    } else {
      playback.play(terminal, bed, ward -> {}, player -> player.play(session, source, length));
    }
    return ExitStatus.DONE;
  }
}
