package io.ictus.cli.bench;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.kafka.Role;
import io.ictus.cli.options.ModelOptions;
import io.ictus.cli.options.OptionChecks;
import io.ictus.cli.service.Service;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Formats;
import io.ictus.cli.terminal.Progress;
import io.ictus.cli.terminal.Terminal;
import io.ictus.gateway.http.Endpoint;
import io.ictus.gateway.http.WebServer;
import io.ictus.gateway.webhook.AllowList;
import io.ictus.model.Ward;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.apiguardian.api.API;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "bench",
    description =
        "Run a whole service under simulated live beds, and measure its latency and costs.")
@API(status = INTERNAL)
public final class BenchCommand implements Callable<Integer> {
  private static final int MAX_BEDS = 5000;
  private static final int MAX_SECONDS = 86_400;

  /** What one bed writes in a second with the default model, plus a small margin. */
  private static final long KAFKA_BYTES_A_BED_SECOND = 90_000;

  private final Terminal terminal;

  @Option(names = "--beds", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int beds = 20;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "How long to measure. Default: ${DEFAULT-VALUE}.")
  private int seconds = 60;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      description =
          "How long the load runs before that, while Java compiles. Default: ${DEFAULT-VALUE}.")
  private int warmUpSeconds = 30;

  @Option(names = "--replay", description = "Also replay a recording at full speed.")
  private boolean replay;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Mixin private final ModelOptions model = new ModelOptions();

  public BenchCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    OptionChecks.requireRange("--beds", beds, replay ? 0 : 1, MAX_BEDS);
    OptionChecks.requireRange("--seconds", seconds, 2, MAX_SECONDS);
    OptionChecks.requireRange("--warm-up", warmUpSeconds, 0, MAX_SECONDS);
    requireDiskSpace();
    try (WebServer web =
            new WebServer(new Endpoint(InetAddress.getLoopbackAddress(), 0, null, null));
        Ward ward = model.load(terminal, null);
        DataFolder folder = DataFolder.temporary();
        Pipeline pipeline = Pipeline.embed(folder, 0)) {
      terminal.note(
          new Service(pipeline, ward, folder, List.of(Role.values()))
              .start(web, new AllowList(List.of()), 1, terminal::stopRequested));
      Findings findings;
      try (Progress progress = terminal.progress(Formats.count(beds, "SIMULATED bed"))) {
        findings =
            new Bench(new Bench.Plan(beds, warmUpSeconds, seconds, replay), pipeline)
                .run(URI.create(web.url()), ward.detector(), progress);
      }
      if (json) {
        terminal.print(findings.toJson());
      } else {
        findings.toLines().forEach(terminal::print);
      }
    }
    return ExitStatus.DONE;
  }

  /**
   * Checks the free disk space first, because a broker that fills its disk halts the whole process.
   */
  private void requireDiskSpace() throws IOException {
    Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
    long windowsASecond = beds + (replay ? 500L * Runtime.getRuntime().availableProcessors() : 0);
    long needed = KAFKA_BYTES_A_BED_SECOND * windowsASecond * (warmUpSeconds + seconds);
    long free = Files.getFileStore(temporary).getUsableSpace();
    if (needed > free) {
      throw new InvalidInputException(
          "this run may write %s MB to Kafka, and %s has %s MB free; run fewer beds or seconds"
              .formatted(needed / 1_000_000, temporary, free / 1_000_000));
    }
  }
}
