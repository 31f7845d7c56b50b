package io.ictus.cli.detect;

import static io.ictus.cli.Run.ictus;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.cli.Run;
import io.ictus.ingest.EegSource;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A simulated night of 90 s, with a seizure from 35 s to 65 s, saved as three files. */
class JoinTest {
  private static final LocalDateTime START = LocalDateTime.of(2020, 1, 1, 23, 59, 20);
  private static final int PATIENT_FIELD = 8;
  private static final Scenario NIGHT = Scenario.background(5, 90).withSeizure(35, 30);

  @TempDir Path folder;

  @Test
  void filesAreJoinedByTheirStartTimesAndASeizureAcrossTwoIsOneAlert() throws IOException {
    part("whole.edf", 0, 90, 0, "A");
    part("night/c.edf", 0, 20, 0, "A");
    part("night/a.edf", 20, 50, 0, "A");
    part("night/b.edf", 50, 90, 1, "A");
    Run joined =
        ictus(
            "detect", folder.resolve("night"), "--join", "--json", "--out", folder.resolve("out"));
    List<JsonNode> expected = withoutFiles(ictus("detect", folder.resolve("whole.edf"), "--json"));
    assertThat(withoutFiles(joined)).hasSize(2).isEqualTo(expected);
    assertThat(joined.err())
        .contains("b.edf: joined to " + folder.resolve("night/c.edf") + " at 50 s");

    int onset = expected.get(1).get("onsetSeconds").asInt();
    int end = expected.get(1).get("endSeconds").asInt();
    assertThat(folder.resolve("out/c_events.tsv")).content().contains("0.00\t20.00\tbckg");
    assertThat(folder.resolve("out/a_events.tsv"))
        .content()
        .contains("\n%s.00\t%s.00\tsz".formatted(onset - 20, 50 - onset), "23:59:40\t30.00");
    assertThat(folder.resolve("out/b_events.tsv"))
        .content()
        .contains("\n0.00\t%s.00\tsz".formatted(end - 50));
  }

  @Test
  void aPauseBetweenFilesIsUnmonitoredTime() throws IOException {
    part("a.edf", 0, 5, 0, "A");
    part("b.edf", 5, 10, 120, "A");
    assertThat(ictus("detect", folder, "--join").out()).contains("10 s scored, 120 s unmonitored");
    assertThat(ictus("detect", folder).out().lines())
        .hasSize(2)
        .allMatch(line -> line.contains(": 5 s scored"));
  }

  @ParameterizedTest
  @CsvSource({
    "b.edf,0,Secret Name,its header names another patient",
    "b.edf,301,A,it starts over 5 minutes after",
    "b.edf,-3,A,it starts before",
    "other/b.edf,0,A,b.edf"
  })
  void aFileThatMayBeAnotherPatientsStartsANewSession(
      String name, int late, String patient, String reason) throws IOException {
    part("a.edf", 0, 5, 0, "A");
    part(name, 5, 10, late, patient);
    Run run = ictus("detect", folder, "--join");
    assertThat(run.out().lines()).hasSize(2).allMatch(line -> line.contains(": 5 s scored"));
    assertThat(run.err()).contains(reason).doesNotContain("Secret");
  }

  @Test
  void twoBedsInOneFolderAreKeptApartOrNotJoinedAtAll() throws IOException {
    for (String patient : List.of("A", "B")) {
      part("named/" + patient + "1.edf", 0, 3, 0, patient);
      part("named/" + patient + "2.edf", 3, 6, 0, patient);
      part("anonymous/" + patient + "1.edf", 0, 3, 0, "X");
      part("anonymous/" + patient + "2.edf", 3, 6, 0, "X");
    }
    Run named = ictus("detect", folder.resolve("named"), "--join");
    assertThat(named.out()).contains("A1.edf: 6 s scored", "B1.edf: 6 s scored");
    assertThat(named.err()).containsPattern("B2.edf: joined to \\S+B1.edf");
    Run anonymous = ictus("detect", folder.resolve("anonymous"), "--join");
    assertThat(anonymous.out().lines()).hasSize(4);
    assertThat(anonymous.err()).contains("would fit");
  }

  @Test
  void aDamagedFileIsReportedAndTheOthersAreJoinedAcrossIt() throws IOException {
    part("a.edf", 0, 5, 0, "A");
    Files.write(
        folder.resolve("b.edf"), Arrays.copyOf(Files.readAllBytes(folder.resolve("a.edf")), 300));
    part("c.edf", 10, 15, 0, "A");
    Run run = ictus("detect", folder, "--join");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("b.edf: the file ends inside its header");
    assertThat(run.out()).contains("10 s scored, 5 s unmonitored");
  }

  /** Saves some seconds of the night, with a start time that is late by some seconds. */
  private void part(String name, int from, int to, int late, String patient) throws IOException {
    Path file = folder.resolve(name);
    Simulator night = new Simulator(NIGHT);
    Iterator<Samples> seconds =
        Stream.generate(night::read)
            .skip(from)
            .limit(to - from)
            .map(
                second ->
                    new Samples(
                        second.orElseThrow().first() - 256L * from,
                        second.orElseThrow().microvolts()))
            .iterator();
    EegSource part =
        new EegSource() {
          @Override
          public SignalFormat format() {
            return night.format();
          }

          @Override
          public Origin origin() {
            return night.origin();
          }

          @Override
          public Optional<Samples> read() {
            return seconds.hasNext() ? Optional.of(seconds.next()) : Optional.empty();
          }
        };
    EdfWriter.write(part, START.plusSeconds(from + late), file, done -> {});
    Files.write(
        file,
        ByteBuffer.wrap(Files.readAllBytes(file))
            .put(PATIENT_FIELD, "%-80s".formatted(patient).getBytes(UTF_8))
            .array());
  }

  private static List<JsonNode> withoutFiles(Run run) {
    return run.decisions().stream()
        .<JsonNode>map(alert -> ((ObjectNode) alert).without("recording"))
        .toList();
  }
}
