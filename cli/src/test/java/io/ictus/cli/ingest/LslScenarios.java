package io.ictus.cli.ingest;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.ictus.cli.IctusProcess;
import io.ictus.cli.Run;
import io.ictus.ingest.Saved;
import io.ictus.ingest.lsl.Liblsl;
import io.ictus.ingest.lsl.LslReader;
import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.Warnings;
import io.ictus.ingest.simulator.Scenario;
import java.io.IOException;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * Runs {@code ingest lsl} against real outlets of simulated EEG. {@link LslIT} starts this program
 * in a network namespace, and it fails with a status other than 0.
 */
final class LslScenarios {
  interface Outlets extends Library {
    Pointer lsl_create_streaminfo(
        String name, String type, int channels, double rate, int format, String sourceId);

    Pointer lsl_get_desc(Pointer info);

    Pointer lsl_append_child(Pointer element, String name);

    Pointer lsl_append_child_value(Pointer element, String name, String value);

    Pointer lsl_create_outlet(Pointer info, int chunk, int bufferSeconds);

    int lsl_push_sample_ft(Pointer outlet, float[] values, double stamp);

    int lsl_have_consumers(Pointer outlet);

    void lsl_destroy_outlet(Pointer outlet);
  }

  private static final Saved EEG = Saved.simulated(Scenario.background(61, 90).withSeizure(25, 25));

  private final Path folder;
  private final Outlets lsl = Native.load(System.getenv("ICTUS_LIBLSL"), Outlets.class);

  private LslScenarios(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] arguments) throws Exception {
    assertThat(NetworkInterface.networkInterfaces().map(NetworkInterface::getName))
        .as("liblsl multicasts, so it runs only where there is nothing but loopback")
        .containsExactly("lo");
    LslScenarios scenarios = new LslScenarios(Path.of(arguments[0]));
    FutureTask<Boolean> cart =
        new FutureTask<>(
            Boolean.getBoolean("ictus.soak")
                ? scenarios::theNextOutletWithoutAnIdGetsANewSession
                : scenarios::theNextOutletWithoutAnIdEndsTheReader);
    new Thread(cart).start();
    try {
      scenarios.aStreamIsListedAndScoredThroughAClockJumpAndARestartOfItsOutlet();
    } finally {
      cart.get();
    }
  }

  private boolean theNextOutletWithoutAnIdEndsTheReader() throws IOException {
    Pointer first = outlet("cart", "");
    Liblsl library = new Liblsl(Path.of(System.getenv("ICTUS_LIBLSL")));
    try (LslReader reader =
        new LslReader(library, info -> info.name().equals("cart"), 2, new Warnings())) {
      push(first, 0, 10, i -> 100 + i / 256.0);
      assertThat(reader.next().orElseThrow().onsetSeconds()).isZero();
      assertThat(reader.startNextSession()).isFalse();
      lsl.lsl_destroy_outlet(first);
      Pointer second = outlet("cart", "");
      for (Optional<Block> block = reader.next(); block.isPresent(); block = reader.next()) {
        assertThat(block.get().onsetSeconds()).isLessThan(10);
      }
      assertThat(reader.startNextSession()).isTrue();
      push(second, 0, 10, i -> 110 + i / 256.0);
      assertThat(reader.next().orElseThrow().onsetSeconds()).isZero();
      lsl.lsl_destroy_outlet(second);
    }
    return true;
  }

  private boolean theNextOutletWithoutAnIdGetsANewSession() throws Exception {
    Pointer first = outlet("cart", "");
    try (IctusProcess source =
        new IctusProcess(folder, "ingest", "lsl", "--name", "cart", "--bed", "c", "--json")) {
      source.awaitNote("(Publishing) 19 channels at 256 Hz");
      push(first, 0, 45, i -> i / 256.0);
      source.awaitOutput("\"ICTAL\",\"phase\":\"RAISED\"");
      lsl.lsl_destroy_outlet(first);
      Pointer second = outlet("cart", "");
      source.awaitNote("(?s)(another patient).*Publishing");
      push(second, 0, 70, i -> 45 + i / 256.0);
      source.awaitOutput("\"atSeconds\":70.0");

      List<JsonNode> seizures =
          source
              .stop()
              .out()
              .lines()
              .filter(line -> line.contains("\"ICTAL\",\"phase\":\"RAISED\""))
              .map(Run::parse)
              .toList();
      assertThat(seizures).hasSize(2);
      assertThat(seizures.get(1).get("session")).isNotEqualTo(seizures.get(0).get("session"));
      assertThat(seizures.get(1).get("onsetSeconds"))
          .isEqualTo(seizures.get(0).get("onsetSeconds"));
      lsl.lsl_destroy_outlet(second);
    }
    return true;
  }

  private void aStreamIsListedAndScoredThroughAClockJumpAndARestartOfItsOutlet() throws Exception {
    Pointer first = outlet("amp", "serial-7");
    try (IctusProcess source =
        new IctusProcess(
            folder, "ingest", "lsl", "--source-id", "serial-7", "--bed", "b", "--json")) {
      assertThat(ictus("ingest", "lsl").out())
          .contains("\"amp\" (EEG, 20 channels at 256.0 Hz, source id serial-7)");
      assertThat(ictus("ingest", "lsl", "--name", "other", "--bed", "b").err())
          .contains("no such stream", "amp");
      source.awaitNote("(Publishing) 19 channels at 256 Hz");
      push(first, 0, 75, i -> 100 + 1.001 * i / 256 + (i > 5000 ? 86_400 : 0));
      source.awaitOutput("\"atSeconds\":75.0");
      lsl.lsl_destroy_outlet(first);
      Pointer second = outlet("amp", "serial-7");
      await().atMost(Duration.ofMinutes(1)).until(() -> lsl.lsl_have_consumers(second) != 0);
      push(second, 75, 90, i -> i / 256.0);
      source.awaitOutput(
          "\"NO_SIGNAL\",\"phase\":\"CLEARED\",\"priority\":\"MEDIUM\",\"onsetSeconds\":75");

      // A slow machine may raise NO_SIGNAL before the first sample has been pushed and scored.
      List<JsonNode> alerts =
          source
              .stop()
              .out()
              .lines()
              .map(Run::parse)
              .filter(alert -> alert.get("onsetSeconds").asInt() > 0)
              .toList();
      JsonNode detected =
          ictus("detect", Files.writeString(folder.resolve("same.csv"), EEG.csv(",")), "--json")
              .json()
              .get(0);
      Stream.of("kind", "onsetSeconds", "atSeconds", "channels")
          .forEach(field -> assertThat(alerts.get(0).get(field)).isEqualTo(detected.get(field)));
      assertThat(
              alerts.stream()
                  .filter(
                      alert ->
                          alert.get("kind").asText().equals("NO_SIGNAL") && alert.has("endSeconds"))
                  .findFirst()
                  .orElseThrow()
                  .get("endSeconds")
                  .asInt())
          .isGreaterThan(77);
      lsl.lsl_destroy_outlet(second);
    }
  }

  /** In millivolts, with a trigger channel at the end. */
  private Pointer outlet(String name, String sourceId) {
    Pointer info = lsl.lsl_create_streaminfo(name, "EEG", 20, 256, 1, sourceId);
    Pointer channels = lsl.lsl_append_child(lsl.lsl_get_desc(info), "channels");
    Stream.concat(EEG.labels().stream(), Stream.of("TRIGGER"))
        .forEach(
            label ->
                lsl.lsl_append_child_value(
                    lsl.lsl_append_child_value(
                        lsl.lsl_append_child(channels, "channel"), "label", label),
                    "unit",
                    "millivolts"));
    return lsl.lsl_create_outlet(info, 0, 360);
  }

  private void push(Pointer outlet, int fromSecond, int toSecond, IntToDoubleFunction stamp) {
    for (int i = 256 * fromSecond; i < 256 * toSecond; i++) {
      float[] millivolts = new float[20];
      for (int c = 0; c < 19; c++) {
        millivolts[c] = EEG.rows().get(i)[c] / 1000;
      }
      assertThat(lsl.lsl_push_sample_ft(outlet, millivolts, stamp.applyAsDouble(i))).isZero();
    }
  }
}
