package io.ictus.cli.serve;

import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.kafka.Role;
import io.ictus.cli.options.ModelOptions;
import io.ictus.cli.service.Service;
import io.ictus.cli.terminal.AlertPrinter;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Terminal;
import io.ictus.gateway.http.WebServer;
import io.ictus.gateway.webhook.AllowList;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.ChunkPublisher;
import io.ictus.ingest.Pace;
import io.ictus.ingest.SourceThread;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = "Run everything in one process on three simulated beds, until Ctrl-C.")
final class DemoCommand implements Callable<Integer> {
  private static final int FIRST_ONSET_SECOND = 35;
  private static final List<Scenario> PATIENTS =
      List.of(
          new Scenario(1, Scenario.FOREVER, FIRST_ONSET_SECOND, 45, 480).withPreictalDrift(180),
          new Scenario(2, Scenario.FOREVER, 130, 60, 420),
          Scenario.background(3, Scenario.FOREVER));

  private final Terminal terminal;

  @Option(names = "--json", description = "Print each alert as a line of JSON.")
  private boolean json;

  @Mixin private final WebOptions http = new WebOptions();
  @Mixin private final ModelOptions model = new ModelOptions();

  DemoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    AllowList targets = http.webhookTargets();
    try (WebServer web = http.listen(terminal);
        Ward ward = model.predicting("bed-1", ModelBundle.DEMO_PREDICTOR).load(terminal, null);
        DataFolder folder = DataFolder.temporary();
        Pipeline pipeline = Pipeline.embed(folder, 0)) {
      terminal.note(
          new Service(pipeline, ward, folder, List.of(Role.values()))
              .start(web, targets, http.spoolMinutes(), terminal::stopRequested));
      terminal.note(
          "Watching %s SIMULATED beds. A seizure starts on bed-1 in %s s. Ctrl-C stops."
              .formatted(PATIENTS.size(), FIRST_ONSET_SECOND));
      watch(pipeline);
    }
    return ExitStatus.DONE;
  }

  private void watch(Pipeline pipeline) {
    try (TopicReader reader = new TopicReader(pipeline.cluster(), TopicReader.From.BEGINNING);
        ChunkPublisher publisher = new ChunkPublisher(pipeline.cluster().producer())) {
      reader.on(Topic.ALERTS, new AlertPrinter(terminal, json)::print);
      List<SourceThread> beds = new ArrayList<>();
      try {
        for (Scenario patient : PATIENTS) {
          SessionRef session =
              Acquisition.newRealTimeSession("bed-" + (beds.size() + 1), Origin.SIMULATED);
          beds.add(
              new SourceThread(
                  new Acquisition(session, new Simulator(patient)), publisher, Pace.atSpeed(1)));
        }
        while (!terminal.stopRequested() && beds.stream().noneMatch(SourceThread::hasEnded)) {
          reader.poll();
          pipeline.throwIfFailed();
        }
      } finally {
        beds.forEach(SourceThread::close);
      }
    }
  }
}
