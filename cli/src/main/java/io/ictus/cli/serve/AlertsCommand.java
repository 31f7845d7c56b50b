package io.ictus.cli.serve;

import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.options.Converters;
import io.ictus.cli.options.KafkaSecurity;
import io.ictus.cli.terminal.AlertPrinter;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Formats;
import io.ictus.cli.terminal.Terminal;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "alerts",
    description = "Print the stored alerts of a service, in order for each bed.")
final class AlertsCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(names = "--follow", description = "Then print new alerts as they come, until Ctrl-C.")
  private boolean follow;

  @Option(names = "--json", description = "Print each alert as a line of JSON.")
  private boolean json;

  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      converter = Converters.Bootstrap.class,
      description = "The service's Kafka cluster.")
  private @Nullable Cluster address;

  @Mixin private final KafkaSecurity security = new KafkaSecurity();

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "Or its data folder. If no service runs there, a broker is started on it to read the history. Default: ${DEFAULT-VALUE}.")
  private Path data = Path.of(ServeCommand.DEFAULT_DATA);

  private int unreadable;

  AlertsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Cluster cluster = security.applyTo(address);
    if (cluster != null) {
      print(cluster);
      return status();
    }
    boolean waitAnnounced = false;
    while (!terminal.stopRequested() && !printFromFolder()) {
      if (!waitAnnounced) {
        terminal.note("Waiting for `ictus serve` to start in " + data + ".");
        waitAnnounced = true;
      }
      Thread.sleep(500);
    }
    return status();
  }

  private int status() {
    if (unreadable == 0) {
      return ExitStatus.DONE;
    }
    terminal.note(
        "ictus: skipped "
            + Formats.count(unreadable, "unreadable record")
            + ", so alerts may be missing");
    return ExitStatus.BAD_INPUT;
  }

  /**
   * Prints the data folder's alerts. Returns false if the caller must wait for a service to start.
   */
  private boolean printFromFolder() throws IOException, InterruptedException {
    Optional<Cluster> running = DataFolder.announced(data);
    if (running.isPresent()) {
      print(running.get());
      return true;
    }
    if (follow) {
      return false;
    }
    if (!DataFolder.hasTopics(data)) {
      terminal.note(
          "No alerts are stored in "
              + data
              + ". Give --data-dir or --bootstrap for a service that runs elsewhere.");
      return true;
    }
    Optional<DataFolder> idle = DataFolder.claim(data);
    if (idle.isPresent()) {
      try (DataFolder folder = idle.get();
          Pipeline pipeline = Pipeline.embed(folder, 0)) {
        print(pipeline.cluster());
      }
    }
    return idle.isPresent();
  }

  private void print(Cluster from) {
    try (TopicReader reader = new TopicReader(from, TopicReader.From.BEGINNING)) {
      reader.on(Topic.ALERTS, new AlertPrinter(terminal, json)::print);
      reader.onUnreadable(record -> unreadable++);
      while (!terminal.stopRequested() && (follow || !reader.isCaughtUp())) {
        reader.poll();
      }
    } catch (KafkaException e) {
      throw Pipeline.unusable(from, e);
    }
  }
}
