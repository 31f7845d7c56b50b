package io.ictus.cli.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.Run;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Summary;
import io.ictus.training.Corpus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Public Nihon Kohden, Persyst and EEGLAB files, against what others read from them. */
class NativeCorpusTest {
  @Test
  void everyFileAgreesWithMne() throws IOException {
    JsonNode files = Run.parse(Files.readString(Corpus.path("native/expected.json"))).get("files");
    assertThat(files.size()).isGreaterThanOrEqualTo(6);
    for (Map.Entry<String, JsonNode> entry : files.properties()) {
      String name = entry.getKey();
      JsonNode expected = entry.getValue();
      Path file = Corpus.path("native/" + name);
      Summary summary = summary(file);
      Summary.Channel first = summary.channels().get(0);
      assertThat(summary.channels()).as(name).hasSize(expected.get("channels").asInt());
      assertThat(first.rateHz()).as(name).isEqualTo(expected.get("rate_hz").asDouble());
      assertThat(Math.round(summary.durationSeconds() * first.rateHz()))
          .as(name)
          .isEqualTo(expected.get("samples").asLong());
      // MNE drops "-Ref", and makes up a label where there is none.
      assertThat(first.label() == null ? "EEG 000" : first.label().replace("-Ref", ""))
          .isEqualToIgnoringCase(expected.get("first_label").asText());
      assertThat(summary.annotations()).as(name).hasSize(expected.get("annotations").asInt());
      List<float[]> rows = rows(file);
      for (int i = 0; i < 3; i++) {
        assertThat(rows.get(i)[0])
            .as(name)
            .isCloseTo(expected.get("first_microvolts").get(i).floatValue(), within(1e-3f));
      }
    }
  }

  @Test
  void nihonKohdenAgreesWithItsOwnExportToEdf() throws IOException {
    Path file = Corpus.path("native/nihon-kohden/MB0400FU.EEG");
    Path export = Corpus.path("native/nihon-kohden/MB0400FU.EDF");
    Summary summary = summary(file);
    Summary exported = summary(export);
    assertThat(summary.start()).isEqualTo(exported.start());
    assertThat(summary.warnings()).isEmpty();
    assertThat(summary.annotations())
        .extracting(Annotation::text)
        .containsExactly("REC START ALLE EEG", "A1+A2 OFF");
    assertThat(summary.annotations().get(1).onsetSeconds()).isCloseTo(1.14, within(1e-9));
    assertThat(summary.channels())
        .zipSatisfy(
            exported.channels(),
            (channel, twin) -> {
              assertThat(twin.label()).contains(channel.label());
              assertThat(channel.unit()).isEqualTo(twin.unit());
              assertThat(channel.mean()).isCloseTo(twin.mean(), within(0.05));
            });
    assertThat(rows(file))
        .zipSatisfy(
            rows(export),
            (row, twin) ->
                assertThat(row).containsExactly(Arrays.copyOf(twin, row.length), within(0.01f)));
  }

  private static Summary summary(Path file) throws IOException {
    return Recordings.summarise(file, ReadOptions.NONE, done -> {});
  }

  private static List<float[]> rows(Path file) throws IOException {
    List<float[]> rows = new ArrayList<>();
    try (ReaderSource source = Recordings.open(file, ReadOptions.NONE)) {
      for (var block = source.read(); block.isPresent(); block = source.read()) {
        float[][] microvolts = block.get().microvolts();
        for (int i = 0; i < block.get().length(); i++) {
          float[] row = new float[microvolts.length];
          for (int c = 0; c < row.length; c++) {
            row[c] = microvolts[c][i];
          }
          rows.add(row);
        }
      }
    }
    return rows;
  }
}
