package io.ictus.cli.detect;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.cli.Run;
import io.ictus.ingest.Saved;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.training.Corpus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FormatsIT {
  @TempDir Path folder;

  @Test
  void theSameEegSavedInAnyWayGivesTheSameAlertsAndABadFileStopsNoOther() throws IOException {
    Saved eeg = Saved.simulated(Scenario.background(41, 70).withSeizure(25, 25));
    List<Path> files = eeg.inEveryFormat(folder);
    Files.writeString(folder.resolve("broken.csv"), eeg.csv(",") + "1,2\n3,4\n");
    Run run = ictus("detect", folder, "--json");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("broken.csv: line 17922");
    Map<String, List<JsonNode>> alerts =
        run.out()
            .lines()
            .map(Run::parse)
            .collect(
                Collectors.groupingBy(
                    alert -> alert.get("recording").asText(),
                    Collectors.mapping(
                        alert ->
                            ((ObjectNode) alert)
                                .deepCopy()
                                .without(List.of("id", "session", "recording")),
                        Collectors.toList())));
    assertThat(alerts).containsOnlyKeys(files.stream().map(Path::toString).toList());
    assertThat(Set.copyOf(alerts.values()))
        .singleElement()
        .satisfies(same -> assertThat(same).hasSize(2));
  }

  @Test
  void unnamedChannelsNeedAMapOrAModelWithoutAMontage() throws IOException {
    Saved eeg = Saved.simulated(Scenario.background(41, 70).withSeizure(25, 25));
    Path named = Files.writeString(folder.resolve("named.csv"), eeg.csv(","));
    Path bare =
        Files.writeString(
            folder.resolve("bare.txt"),
            eeg.csv(" ").replaceFirst(".*\n", "").replaceAll("(?m)^\\S+ ", ""));
    assertThat(ictus("detect", bare).err()).contains("--rate");
    assertThat(ictus("detect", bare, "--rate", 256).err()).contains("--channel-map", "mrp-net");
    String map =
        IntStream.range(0, 19)
            .mapToObj(c -> (c + 1) + "=" + eeg.labels().get(c))
            .collect(Collectors.joining(","));
    assertThat(ictus("detect", bare, "--rate", 256, "--channel-map", map).out().lines().limit(2))
        .containsExactlyElementsOf(ictus("detect", named).out().lines().limit(2).toList());

    Path model = folder.resolve("mrp");
    ModelBundle.open(ModelBundle.DEFAULT).write(model);
    ObjectNode manifest = (ObjectNode) Run.parse(Files.readString(model.resolve("manifest.json")));
    ObjectNode member = ((ObjectNode) manifest.at("/members/1")).put("weight", 1);
    manifest.putArray("members").add(member);
    Files.writeString(model.resolve("manifest.json"), manifest.toString());
    assertThat(ictus("detect", bare, "--rate", 256, "--model", model).out())
        .contains("70 s scored");
  }

  @Test
  void aGapIsReportedAsUnmonitoredTime() throws IOException {
    Path file =
        Files.write(
            folder.resolve("gap.xdf"),
            Saved.simulated(Scenario.background(42, 30))
                .xdf(i -> i / 256.0 + (i >= 2560 ? 100 : 0)));
    assertThat(ictus("detect", file).out())
        .contains("NO_SIGNAL CLEARED", "30 s scored, 100 s unmonitored, 0 ictal alerts");
  }

  @Test
  void signalThatIsTooBrokenToScoreIsNotReportedAsCalm() throws IOException {
    Saved eeg = Saved.simulated(Scenario.background(42, 8));
    Path file = folder.resolve("broken.csv");
    IntFunction<String> brokenAfter =
        second -> {
          String[] lines = eeg.csv(",").split("\n", -1);
          for (int row = 256 * second + 100; row < lines.length - 1; row += 256) {
            lines[row] = lines[row].replaceAll(",[^,]+", ",NaN");
          }
          return String.join("\n", lines);
        };
    Run whole = ictus("detect", Files.writeString(file, brokenAfter.apply(0)));
    assertThat(whole.status()).isEqualTo(2);
    assertThat(whole.err()).contains("nothing can be scored");
    Run part = ictus("detect", Files.writeString(file, brokenAfter.apply(2)));
    assertThat(part.out()).contains("2 s scored");
    assertThat(part.err()).contains("some of the signal is not scored");
  }

  @Test
  void inspectAgreesWithAnIndependentReadOfEveryPublicFile() throws IOException {
    JsonNode files = Run.parse(Files.readString(Corpus.path("formats/expected.json"))).get("files");
    assertThat(files.size()).isGreaterThan(30);
    files.forEachEntry(
        (name, expected) -> {
          Path file = Corpus.path("formats/" + name);
          if (expected.has("streams")) {
            expected
                .get("streams")
                .valueStream()
                .filter(stream -> stream.get("mean").isNumber())
                .forEach(stream -> checkStream(file, stream));
          } else {
            check(name, ictus("inspect", file, "--json").json().get(0), expected);
          }
        });
  }

  private static void checkStream(Path file, JsonNode expected) {
    JsonNode actual =
        ictus("inspect", file, "--json", "--stream", expected.get("name").asText()).json().get(0);
    assertThat(actual.get("channels")).hasSize(expected.get("channels").asInt());
    assertClose(file + " rate", actual.at("/channels/0/rateHz"), expected.get("nominal_rate_hz"));
    assertClose(file + " mean", actual.at("/channels/0/mean"), expected.get("mean"));
    assertThat(
            actual.get("durationSeconds").asDouble() * expected.get("nominal_rate_hz").asDouble())
        .isCloseTo(expected.get("samples").asDouble(), within(1e-6));
  }

  private static void check(String name, JsonNode actual, JsonNode expected) {
    assertClose(name + " duration", actual.get("durationSeconds"), expected.get("duration_s"));
    assertClose(name + " mean", actual.at("/channels/0/mean"), expected.at("/first_channel/mean"));
    if (expected.hasNonNull("start")) {
      assertThat(LocalDateTime.parse(actual.get("start").asText()))
          .as(name)
          .isCloseTo(
              LocalDateTime.parse(expected.get("start").asText()), within(100, ChronoUnit.MICROS));
    } else {
      assertThat(actual.get("start").isNull()).as(name).isTrue();
    }
    assertThat(actual.get("channels").findValues("label"))
        .as(name)
        .containsExactlyElementsOf(expected.get("labels"));
    assertThat(actual.get("channels").findValues("unit"))
        .as(name)
        .containsExactlyElementsOf(expected.get("units"));
    for (int c = 0; c < expected.get("rates_hz").size(); c++) {
      assertClose(
          name + " rate", actual.at("/channels/" + c + "/rateHz"), expected.at("/rates_hz/" + c));
    }
    assertThat(actual.get("gaps"))
        .as(name)
        .hasSize(expected.path("gaps").size() + expected.path("sample_index_jumps").asInt());
    assertThat(actual.get("annotations"))
        .as(name)
        .hasSize(expected.path("annotations").size() + expected.path("nonzero_markers").asInt());
    for (JsonNode note : expected.path("annotations")) {
      assertThat(actual.get("annotations"))
          .as("%s %s", name, note)
          .anyMatch(
              found ->
                  found.get("text").equals(note.get(2))
                      && Math.abs(found.get("onsetSeconds").asDouble() - note.get(0).asDouble())
                          < 1e-4);
    }
  }

  private static void assertClose(String what, JsonNode actual, JsonNode expected) {
    assertThat(actual.asDouble())
        .as(what)
        .isCloseTo(expected.asDouble(), within(1e-6 * (1 + Math.abs(expected.asDouble()))));
  }
}
