package io.ictus.cli.train;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.Run;
import io.ictus.ingest.Saved;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.training.data.Datasets;
import io.ictus.training.data.EventsFile;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.segment.SegmentSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Training and scoring on labelled recordings that are not continuous EDF. */
class LabelledFormatsIT {
  @TempDir Path folder;

  @Test
  void everyFormatGivesTheSameSamplesFromAnywhereAndTheSameFigures() throws IOException {
    Saved eeg = Saved.simulated(Scenario.background(41, 40).withSeizure(15, 25));
    List<Path> files = eeg.inEveryFormat(Files.createDirectories(folder.resolve("sub-a")));
    for (Path file : files) {
      label(file, 15, 25);
    }
    Files.writeString(folder.resolve("sub-a/motion.csv"), eeg.csv(","));
    List<String> warnings = new ArrayList<>();
    List<Recording> recordings = Datasets.read(List.of(folder), warnings::add);
    assertThat(warnings).singleElement().asString().contains("motion.csv is passed over");
    assertThat(recordings).extracting(Recording::file).containsExactlyInAnyOrderElementsOf(files);
    for (Recording recording : recordings) {
      float[][] part = recording.reader().read(new Span(20.5, 23));
      assertThat(part[3][100])
          .as("%s", recording.file())
          .isCloseTo(eeg.rows().get(5348)[3], within(1e-3f));
    }

    try (SegmentSet segments = SegmentSet.open(folder, warning -> {})) {
      assertThat(segments.segments())
          .hasSizeGreaterThanOrEqualTo(files.size())
          .allSatisfy(segment -> assertThat(segment.read().format().rateHz()).isEqualTo(256));
    }

    JsonNode clips = ictus("evaluate", folder, "--json").json().get(0).at("/total/clips");
    assertThat(clips.get("found").asInt()).isEqualTo(files.size());
  }

  @Test
  void aGapIsNeitherTrainedOnNorCountedAndLabelsKeepTheirTimesAfterIt() throws IOException {
    Saved eeg = Saved.simulated(Scenario.background(0, 100).withSeizure(70, 25));
    for (String subject : List.of("a", "b")) {
      Path file = Files.createDirectories(folder.resolve("data/sub-" + subject)).resolve("x.xdf");
      label(Files.write(file, eeg.xdf(i -> i / 256.0 + (i >= 20 * 256 ? 500 : 0))), 570, 25);
    }
    Recording recording = Datasets.read(List.of(folder.resolve("data")), warning -> {}).get(0);
    assertThat(recording.seizureFree())
        .containsExactly(new Span(0, 20), new Span(520, 570), new Span(595, 600));
    float[] across = recording.reader().read(new Span(519, 521))[0];
    assertThat(Arrays.copyOf(across, 256)).containsOnly(0);
    assertThat(across[300]).isEqualTo(eeg.rows().get(20 * 256 + 44)[0]);

    JsonNode clips =
        ictus("evaluate", folder.resolve("data"), "--json").json().get(0).at("/total/clips");
    assertThat(clips.get("found").asInt()).isEqualTo(2);
    assertThat(clips.get("medianDelaySeconds").asDouble()).isBetween(1.0, 10.0);
    assertThat(clips.get("backgroundHours").asDouble()).isCloseTo(2 * 40 / 3600.0, within(1e-5));

    Path model = folder.resolve("model");
    Run run =
        ictus(
            "train",
            folder.resolve("data"),
            "--network",
            "profile-net:40000",
            "--out",
            model,
            "--work-dir",
            folder.resolve("work"));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(ictus("detect", recording.file(), "--model", model).out()).contains("100 s scored");
  }

  @Test
  void aBareTableIsReadWithTheRateAndNamesThatAreGiven() throws IOException {
    Saved eeg = Saved.simulated(Scenario.background(41, 40).withSeizure(15, 25));
    Path file = Files.createDirectories(folder.resolve("sub-a")).resolve("bare.txt");
    label(
        Files.writeString(file, eeg.csv(" ").replaceFirst(".*\n", "").replaceAll("(?m)^\\S+ ", "")),
        15,
        25);
    assertThat(ictus("evaluate", folder).err()).contains("bare.txt", "--rate");
    List<String> pairs = new ArrayList<>();
    eeg.labels().forEach(label -> pairs.add((pairs.size() + 1) + "=" + label));
    JsonNode report =
        ictus("evaluate", folder, "--rate", 256, "--channel-map", String.join(",", pairs), "--json")
            .json()
            .get(0);
    assertThat(report.at("/total/clips/found").asInt()).isEqualTo(1);
  }

  private static void label(Path recording, int onset, int seconds) throws IOException {
    Files.writeString(
        EventsFile.beside(recording),
        "onset\tduration\teventType\n%s\t%s\tsz\n".formatted(onset, seconds));
  }
}
