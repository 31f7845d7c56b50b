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
import io.ictus.ingest.simulator.Simulator;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Run everything in one process on three simulated beds with some hours behind them, until Ctrl-C.")
final class DemoCommand implements Callable<Integer> {
  private static final int MAX_HISTORY_HOURS = 24;

  private final Terminal terminal;

  @Option(names = "--json", description = "Print each alert as a line of JSON.")
  private boolean json;

  @Option(
      names = "--history-hours",
      paramLabel = "H",
      description = "How much simulated past the beds have, up to 24. Default: 3.")
  private double historyHours = 3;

  @Mixin private final WebOptions http = new WebOptions();
  @Mixin private final ModelOptions model = new ModelOptions();

  DemoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!(historyHours >= 0 && historyHours <= MAX_HISTORY_HOURS)) {
      throw new InvalidInputException(
          "--history-hours must be from 0 to " + MAX_HISTORY_HOURS + ", not " + historyHours);
    }
    // Whole minutes are whole steps of the trends.
    long seconds = 60 * Math.round(60 * historyHours);
    DemoPatient first = DemoPatient.ALL.get(0);
    AllowList targets = http.webhookTargets();
    try (WebServer web = http.listen(terminal);
        Ward ward = model.predicting(first.bed(), ModelBundle.DEMO_PREDICTOR).load(terminal, null);
        DemoHistory history = new DemoHistory(DemoPatient.ALL, seconds, ward, terminal::note);
        DataFolder folder = DataFolder.temporary();
        Pipeline pipeline = Pipeline.embed(folder, 0)) {
      history.storeSeizures(pipeline.cluster());
      terminal.note(
          new Service(pipeline, ward, folder, List.of(Role.values()))
              .start(web, targets, http.spoolMinutes(), terminal::stopRequested));
      terminal.note(
          "Watching %s SIMULATED beds. A seizure starts on %s in %s s. Ctrl-C stops."
              .formatted(DemoPatient.ALL.size(), first.bed(), first.scenario().firstOnsetSecond()));
      try {
        watch(pipeline, history);
      } finally {
        history.stop();
      }
    }
    return ExitStatus.DONE;
  }

  /** Prints only the alerts from now on, since the earlier ones are the history's. */
  private void watch(Pipeline pipeline, DemoHistory history) {
    try (TopicReader reader = new TopicReader(pipeline.cluster(), TopicReader.From.NOW);
        ChunkPublisher publisher = new ChunkPublisher(pipeline.cluster().producer())) {
      reader.on(Topic.ALERTS, new AlertPrinter(terminal, json)::print);
      LiveBedsFirst pace = new LiveBedsFirst();
      reader.onStored(Topic.SCORES, pace::scored);
      history.fillIn(pipeline.cluster(), pace);
      List<SourceThread> beds = new ArrayList<>();
      try {
        for (DemoPatient patient : DemoPatient.ALL) {
          SessionRef session = Acquisition.newRealTimeSession(patient.bed(), Origin.SIMULATED);
          beds.add(
              new SourceThread(
                  new Acquisition(session, new Simulator(patient.scenario())),
                  publisher,
                  Pace.atSpeed(1)));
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
