package io.ictus.cli.ingest;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.cli.IctusProcess;
import io.ictus.cli.Run;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.live.BedClaim;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.runtime.LateAddress;
import io.ictus.runtime.SharedWard;
import io.ictus.runtime.TestWard;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Live sources that start before their broker can be reached. */
@Timeout(300)
@ExtendWith(SharedWard.class)
class BrokerAwayIT {
  @TempDir Path folder;

  @Test
  void aSeizureDuringTheOutageIsAlertedAndATakenBedGetsNothing(TestWard ward) throws Exception {
    Path file = folder.resolve("night.edf");
    EdfWriter.write(
        new Simulator(Scenario.background(51, 45).withSeizure(25, 20)),
        LocalDateTime.of(2020, 1, 1, 0, 0),
        file,
        seconds -> {});
    try (LateAddress address = new LateAddress(ward.broker.cluster());
        BedClaim other = BedClaim.take(ward.broker.cluster(), "away-taken").orElseThrow()) {
      String bootstrap = address.cluster().bootstrap();
      List<Object> follow =
          List.of("ingest", "edf", file, "--from-start", "--spool-dir", folder.resolve("spool"));
      CompletableFuture<Run> second = inBackground(on("away-taken", bootstrap, follow));
      CompletableFuture<Run> simulator =
          inBackground(
              on("away-simulated", bootstrap, List.of("ingest", "simulator", "--seconds", 2)));
      try (IctusProcess source = new IctusProcess(folder, on("away", bootstrap, follow))) {
        source.awaitNote("(away is not being watched): cannot use Kafka at " + bootstrap);
        source.awaitNote("(Spooling) 19 channels .* NOT watched");
        address.open();
        source.awaitOutput("ICTAL RAISED");
        ward.awaitJson("/api/v1/beds/away", bed -> bed.at("/session/seconds").asInt() == 45);
      }
      assertThat(second.get().status()).isEqualTo(1);
      assertThat(second.get().err()).contains("Spooling", "away-taken has a live source already");
      assertThat(ward.call("GET", "/api/v1/beds/away-taken", "").status()).isEqualTo(404);
      assertThat(simulator.get().status()).isZero();
      assertThat(simulator.get().err()).contains("Spooling");
      ward.awaitJson("/api/v1/beds/away-simulated", bed -> bed.at("/session/seconds").asInt() == 2);
    }
  }

  private static Object[] on(String bed, String bootstrap, List<Object> command) {
    return Stream.concat(command.stream(), Stream.of("--bed", bed, "--bootstrap", bootstrap))
        .toArray();
  }

  private static CompletableFuture<Run> inBackground(Object[] arguments) {
    return CompletableFuture.supplyAsync(() -> ictus(arguments), task -> new Thread(task).start());
  }
}
