package io.ictus.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.ingest.edf.EdfSource;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.read.Block;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.runtime.TestWard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One simulated patient, at twice real time, on two beds: a recorder appends to an EDF file for
 * "followed", and a device pushes the same samples to "pushed", retrying until they are
 * acknowledged.
 */
final class Bedside {
  static final List<String> BEDS = List.of("followed", "pushed");
  private static final long MILLIS_A_SECOND = 500;

  /** What has been recorded so far. */
  final Path recording;

  private final Path whole;
  private final byte[] bytes;
  private final int headerBytes;
  private final int recordBytes;
  private final List<CompletableFuture<Void>> threads = new ArrayList<>();
  private final AtomicInteger seconds = new AtomicInteger();
  private volatile boolean recorderStops;
  private volatile boolean recorderHasStopped;

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  Bedside(Path folder, int mostSeconds) throws IOException {
    whole = folder.resolve("whole.edf");
    EdfWriter.write(
        new Simulator(new Scenario(7, mostSeconds, 5, 40, 70)),
        LocalDateTime.of(1985, 1, 1, 0, 0),
        whole,
        done -> {});
    bytes = Files.readAllBytes(whole);
    headerBytes = Integer.parseInt(new String(bytes, 184, 8, UTF_8).strip());
    recordBytes = (bytes.length - headerBytes) / mostSeconds;
    recording = Files.write(folder.resolve("growing.edf"), Arrays.copyOf(bytes, headerBytes));
  }

  void start(Web gateway) {
    spawn(this::record);
    spawn(() -> push(gateway));
  }

  void throwIfFailed() {
    threads.forEach(thread -> thread.getNow(null));
  }

  int seconds() {
    throwIfFailed();
    return seconds.get();
  }

  /** Returns when all is acknowledged, and the pushed session is ended. */
  void finish() {
    recorderStops = true;
    threads.forEach(CompletableFuture::join);
  }

  private void record() throws IOException, InterruptedException {
    try {
      while (!recorderStops) {
        int from = headerBytes + seconds.get() * recordBytes;
        assertThat(from).as("the recording has run out").isLessThan(bytes.length);
        Files.write(
            recording,
            Arrays.copyOfRange(bytes, from, from + recordBytes),
            StandardOpenOption.APPEND);
        seconds.incrementAndGet();
        Thread.sleep(MILLIS_A_SECOND);
      }
    } finally {
      recorderHasStopped = true;
    }
  }

  private void push(Web gateway) throws IOException, InterruptedException {
    try (EdfSource source = EdfSource.open(whole)) {
      String samples =
          "/api/v1/sessions/"
              + insist(
                      gateway,
                      "POST",
                      "/api/v1/beds/pushed/sessions",
                      Map.of(
                          "channels", source.format().channels(), "rateHz", 256, "simulated", true))
                  .get("session")
                  .asText()
              + "/samples";
      for (long second = 0; !recorderHasStopped || second < seconds.get(); ) {
        if (second == seconds.get()) {
          Thread.sleep(20);
          continue;
        }
        float[][] channels = source.read(256 * second, 256);
        insist(
            gateway,
            "POST",
            samples,
            Map.of(
                "firstSample",
                256 * second,
                "samples",
                Block.bySignal(Arrays.asList(channels), 256)));
        second++;
      }
      insist(gateway, "DELETE", samples, null);
    }
  }

  private static JsonNode insist(Web gateway, String method, String path, Object body)
      throws InterruptedException {
    for (long start = System.nanoTime(); ; Thread.sleep(200)) {
      TestWard.Answer answer = gateway.call(method, path, body);
      if (answer.status() / 100 == 2) {
        return answer.json();
      }
      assertThat(answer.status()).as("%s", answer.json()).isIn(0, 429, 503);
      assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(Daemon.PATIENCE);
    }
  }

  private void spawn(Work work) {
    threads.add(
        CompletableFuture.runAsync(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException e) {
                throw new IllegalStateException(e);
              }
            },
            task -> {
              Thread thread = new Thread(task);
              thread.setDaemon(true);
              thread.start();
            }));
  }
}
