package io.ictus.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.ingest.Saved;
import io.ictus.ingest.read.ChannelMap;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.model.alert.Sensitivity;
import io.ictus.runtime.SharedWard;
import io.ictus.runtime.TestWard;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.signal.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples of docs/library.md, on simulated EEG. */
@Timeout(300)
@ExtendWith(SharedWard.class)
class ExamplesIT {
  @Test
  void theEmbeddedMonitorPrintsASeizuresAlertAndTheManualQuotesIt() throws Exception {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    EmbeddedMonitor.run(new PrintStream(out, true, UTF_8));
    assertThat(out.toString(UTF_8).lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("\"kind\":\"ICTAL\",\"phase\":\"RAISED\""),
            line -> assertThat(line).contains("\"kind\":\"ICTAL\",\"phase\":\"CLEARED\""));
    assertThat(Path.of("src/test/java/io/ictus/example/EmbeddedMonitor.java"))
        .content()
        .containsIgnoringWhitespaces(
            Files.readString(Path.of("../docs/library.md")).split("```(java)?", -1)[3]);
  }

  @Test
  void offlineDetectionFindsASeizureOnceItsChannelsHaveNames(@TempDir Path folder)
      throws IOException {
    Saved named = Saved.sleepMontage();
    Path file =
        Files.writeString(
            folder.resolve("night.csv"),
            new Saved(List.of("Left", "Right"), 256, named.rows()).csv(","));
    assertThatThrownBy(() -> OfflineDetection.detect(file, ChannelMap.NONE, Sensitivity.NORMAL))
        .isInstanceOf(InvalidInputException.class);

    ChannelMap names = new ChannelMap(Map.of("Left", "T3-M2", "Right", "T4-M1"));
    Alert normal = OfflineDetection.detect(file, names, Sensitivity.NORMAL).get(0);
    assertThat(normal.getKind()).isEqualTo(AlertKind.ICTAL);
    assertThat(normal.getAtSeconds()).isBetween(41.0, 60.0);
    assertThat(OfflineDetection.detect(file, names, Sensitivity.HIGH).get(0).getAtSeconds())
        .isLessThan(normal.getAtSeconds());
  }

  @Test
  void aDevicesSamplesAreScoredAndCanBeReadBack(TestWard ward) {
    Simulator patient = new Simulator(Scenario.background(1, 3));
    List<float[][]> blocks =
        Stream.generate(patient::read)
            .limit(3)
            .map(block -> block.orElseThrow().microvolts())
            .toList();
    DeviceAdapter adapter = new DeviceAdapter(patient.format(), new LinkedBlockingQueue<>(blocks));
    ExecutorService thread = Executors.newSingleThreadExecutor();
    var unused =
        thread.submit(
            () -> {
              adapter.publish(ward.broker.cluster(), "adapter");
              return null;
            });
    ward.awaitJson("/api/v1/beds/adapter", bed -> bed.at("/session/seconds").asInt() == 3);
    thread.shutdownNow();
    ward.awaitJson("/api/v1/beds/adapter", bed -> bed.at("/session/ended").asBoolean());
    assertThat(StoredEeg.of(ward.broker.cluster(), "adapter")).containsExactlyElementsOf(blocks);
  }
}
