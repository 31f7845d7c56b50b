package io.ictus.cli.serve;

import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.kafka.Role;
import io.ictus.cli.options.Converters;
import io.ictus.cli.options.KafkaSecurity;
import io.ictus.cli.options.ModelOptions;
import io.ictus.cli.service.ModelWatch;
import io.ictus.cli.service.Service;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Terminal;
import io.ictus.gateway.http.WebServer;
import io.ictus.gateway.webhook.AllowList;
import io.ictus.model.Ward;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.ReviewRetention;
import io.ictus.schemas.TopicPlan;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description = "Run the service until Ctrl-C. It scores whatever is published to it.")
final class ServeCommand implements Callable<Integer> {
  static final String DEFAULT_DATA = "ictus-data";

  private static final int DEFAULT_KAFKA_PORT = 9092;
  private static final int LOAD_SECONDS = 5;

  private final Terminal terminal;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where topics and state are kept. Default: ${DEFAULT-VALUE}.")
  private Path data = Path.of(DEFAULT_DATA);

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      converter = Converters.Port.class,
      description =
          "The embedded broker's port on loopback; 0 for any. Default: " + DEFAULT_KAFKA_PORT + ".")
  private @Nullable Integer kafkaPort;

  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      converter = Converters.Bootstrap.class,
      description = "Use this Kafka cluster, not an embedded broker.")
  private @Nullable Cluster address;

  @Mixin private final KafkaSecurity security = new KafkaSecurity();

  @Option(
      names = "--roles",
      paramLabel = "ROLE",
      split = ",",
      arity = "1..*",
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<Role> roles = new ArrayList<>(List.of(Role.values()));

  @Option(
      names = Configuration.OPTION,
      paramLabel = "FILE",
      description =
          "Read these options from lines such as `port = 8080`. Variables such as ICTUS_SERVE_PORT override the file, and flags override both.")
  @SuppressWarnings("UnusedVariable") // Configuration has read it before the command is parsed.
  private @Nullable Path configuration;

  @Mixin private final TopicOptions topics = new TopicOptions();
  @Mixin private final WebOptions http = new WebOptions();
  @Mixin private final ModelOptions model = new ModelOptions();

  ServeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Cluster cluster = security.applyTo(address);
    TopicPlan plan = topics.plan();
    ReviewRetention review = topics.review();
    if (cluster != null && kafkaPort != null) {
      throw new InvalidInputException(
          "--kafka-port is for the embedded broker, which --bootstrap replaces");
    }
    AllowList targets = http.webhookTargets();
    try (DataFolder folder =
            DataFolder.claim(data)
                .orElseThrow(
                    () ->
                        new IOException(
                            data
                                + " is in use by another Ictus; stop that one or choose another --data-dir"));
        WebServer web = http.listen(terminal);
        Ward ward = model.servedFrom(data, roles.contains(Role.MODEL_SERVER)).load(terminal, null);
        Pipeline pipeline =
            cluster != null
                ? Pipeline.connect(cluster, plan)
                : Pipeline.embed(
                    folder, Objects.requireNonNullElse(kafkaPort, DEFAULT_KAFKA_PORT), plan)) {
      terminal.note(TopicOptions.describe(pipeline.plan(), pipeline.keep(review)));
      folder.announce(pipeline.cluster());
      ModelWatch models = new ModelWatch(ward, model.sources(), terminal::note);
      terminal.note(
          new Service(pipeline, ward, folder, roles, models)
              .start(web, targets, http.spoolMinutes(), terminal::stopRequested));
      supervise(pipeline, models);
    }
    return ExitStatus.DONE;
  }

  /** Loading a model may take minutes, so it has a thread of its own and holds up no check. */
  private void supervise(Pipeline pipeline, ModelWatch models) throws InterruptedException {
    ExecutorService loader =
        Executors.newSingleThreadExecutor(task -> new Thread(task, "ictus-models"));
    try {
      CompletableFuture<Void> looking = CompletableFuture.completedFuture(null);
      while (!terminal.stopRequested()) {
        pipeline.throwIfFailed();
        if (looking.isDone()) {
          looking.join();
          looking = CompletableFuture.runAsync(models::look, loader);
        }
        Thread.sleep(100);
      }
    } finally {
      loader.shutdown();
      var unused = loader.awaitTermination(LOAD_SECONDS, TimeUnit.SECONDS);
    }
  }
}
