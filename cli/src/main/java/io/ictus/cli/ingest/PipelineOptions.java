package io.ictus.cli.ingest;

import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.options.Converters;
import io.ictus.cli.options.Coverage;
import io.ictus.cli.options.KafkaSecurity;
import io.ictus.cli.options.ModelOptions;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.live.Spool;
import io.ictus.model.Ward;
import io.ictus.schemas.Cluster;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.frame.FrameSpec;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a command's samples are scored: by a running service, or in this process. */
final class PipelineOptions {
  /** Publishes to a pipeline. */
  interface Work {
    void on(Pipeline pipeline) throws IOException, InterruptedException;
  }

  /** Publishes to a bed that has been asked for. */
  interface LiveWork {
    void on(SessionWatch watch) throws IOException, InterruptedException;
  }

  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      converter = Converters.Bootstrap.class,
      description =
          "Publish to the Kafka cluster of a running `ictus serve`. Default: run a broker and every stage in this process.")
  private @Nullable Cluster address;

  @Mixin private final KafkaSecurity security = new KafkaSecurity();

  @Option(names = "--json", description = "Print each alert as a line of JSON.")
  private boolean json;

  @Mixin private final ModelOptions model = new ModelOptions();

  /**
   * The frames that the bed's model takes, once it is loaded. Null where a service does the
   * scoring.
   */
  private @Nullable List<FrameSpec> frames;

  /** Counts a source's scored derivations, as the default model would if the model is unknown. */
  Coverage coverage(SignalFormat format) {
    return frames == null ? Coverage.of(format.channels()) : Coverage.of(format.channels(), frames);
  }

  boolean json() {
    return json;
  }

  boolean joinsAService() {
    return address != null;
  }

  /**
   * Runs work on the chosen pipeline. If the models are loaded here, {@code check} sees them before
   * the broker starts, so that an unusable source is refused at once.
   */
  void run(Terminal terminal, String bed, Consumer<Ward> check, Work work)
      throws IOException, InterruptedException {
    Cluster cluster = service();
    if (cluster != null) {
      try (Pipeline pipeline = Pipeline.connect(cluster)) {
        work.on(pipeline);
      }
      return;
    }
    try (Ward ward = model.load(terminal, bed)) {
      check.accept(ward);
      frames = ward.configuredFor(bed).manifest().frames();
      try (DataFolder folder = DataFolder.temporary();
          Pipeline pipeline = Pipeline.embed(folder, 0)) {
        pipeline.run(ward, folder, terminal::stopRequested);
        work.on(pipeline);
      }
    }
  }

  /** Runs a live source's work as {@link #run} does, but also while a service's broker is away. */
  void runLive(
      Terminal terminal, String bed, Spool.Settings spools, Consumer<Ward> check, LiveWork work)
      throws IOException, InterruptedException {
    Cluster cluster = service();
    if (cluster != null) {
      try (SessionWatch watch = new SessionWatch(terminal, cluster, null, bed, spools, json)) {
        work.on(watch);
      }
      return;
    }
    run(
        terminal,
        bed,
        check,
        pipeline -> {
          try (SessionWatch watch =
              new SessionWatch(terminal, pipeline.cluster(), pipeline, bed, spools, json)) {
            while (!watch.isConnected() && !terminal.stopRequested()) {
              watch.poll();
            }
            work.on(watch);
          }
        });
  }

  private @Nullable Cluster service() throws IOException {
    Cluster cluster = security.applyTo(address);
    if (cluster != null && !model.isDefault()) {
      throw new InvalidInputException(
          "with --bootstrap the service does the scoring; give the model's options to `ictus serve`");
    }
    return cluster;
  }
}
