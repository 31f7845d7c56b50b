package io.ictus.ingest;

import static io.ictus.ingest.Reading.EEG;
import static io.ictus.ingest.Reading.summary;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.ChannelMap;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Summary;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordingsTest {
  @TempDir Path folder;

  @Test
  void everyFormatGivesTheSameSamplesAndIsFoundInAFolder() throws IOException {
    List<Path> files = EEG.inEveryFormat(folder);
    Files.writeString(folder.resolve("notes.txt"), "Not samples, 1 of them.\n".repeat(200));
    assertThat(Recordings.find(folder)).isEqualTo(files);
    for (Path file : files) {
      try (ReaderSource source = Recordings.open(file, ReadOptions.NONE)) {
        assertThat(source.format()).as("%s", file).isEqualTo(new SignalFormat(EEG.labels(), 100));
        assertThat(rows(source)).as("%s", file).containsExactlyElementsOf(EEG.rows());
        assertThat(source.warnings().all()).isEmpty();
      }
    }
  }

  @Test
  void brainVisionKeepsItsPausesAndSurvivesRenaming() throws IOException {
    EEG.brainVision(
        folder,
        "old",
        true,
        "Mk2=New Segment,,201,1,0,20200102030412500000\nMk3=Comment,eyes\\1 shut,301,50,0\n");
    for (String extension : List.of(".vhdr", ".vmrk", ".eeg")) {
      Files.move(
          folder.resolve("old" + extension),
          folder.resolve("new" + extension.toUpperCase(Locale.ROOT)));
    }
    Summary summary = summary(folder.resolve("new.EEG"));
    assertThat(summary.start()).isEqualTo("2020-01-02T03:04:05");
    assertThat(summary.gaps()).containsExactly(new Summary.Gap(2, 5.5));
    assertThat(summary.annotations()).endsWith(new Annotation(8.5, 0.5, "Comment/eyes, shut"));
    assertThat(summary.warnings())
        .singleElement()
        .asString()
        .contains(".vmrk file that the header names is not there")
        .doesNotContain("old");
  }

  @Test
  void xdfKeepsALossAndItsMarkersAndReadsWhatIsWholeOfACutFile() throws IOException {
    byte[] bytes = EEG.xdf(i -> i / 100.0 + (i >= 250 ? 4 : 0));
    Summary summary = summary(Files.write(folder.resolve("x.xdf"), bytes));
    assertThat(summary.gaps()).containsExactly(new Summary.Gap(2.5, 4));
    assertThat(summary.annotations()).containsExactly(new Annotation(0.2, null, "go"));
    Summary cut =
        summary(Files.write(folder.resolve("x.xdf"), Arrays.copyOf(bytes, bytes.length - 100)));
    assertThat(cut.durationSeconds()).isEqualTo(5);
    assertThat(cut.warnings()).singleElement().asString().contains("cut off");
  }

  @ParameterizedTest
  @CsvSource({
    "NumberOfChannels=2,NumberOfChannels=2000000000,1 to 4096",
    "BINARY,XML,Ictus reads BINARY",
    "=10000.0,=0,SamplingInterval"
  })
  void aBrainVisionHeaderIsRefusedAtOnceWithItsCause(String from, String to, String cause)
      throws IOException {
    Path header = EEG.brainVision(folder, "x", true, "");
    Files.writeString(header, Files.readString(header, ISO_8859_1).replace(from, to), ISO_8859_1);
    assertThatThrownBy(() -> summary(header)).hasMessageContaining(cause);
  }

  @Test
  void aWrongUnitIsNoticedAndCanBeCorrected() throws IOException {
    Path file = Files.writeString(folder.resolve("x.csv"), EEG.csv(",").replace("(uV)", "(V)"));
    assertThat(summary(file).warnings())
        .singleElement()
        .asString()
        .contains("implausible", "--unit");
    try (ReaderSource source =
        Recordings.open(file, new ReadOptions(null, "µV", ChannelMap.NONE, null))) {
      assertThat(rows(source)).containsExactlyElementsOf(EEG.rows());
      assertThat(source.warnings().all()).isEmpty();
    }
  }

  @Test
  void aChannelMapRenamesByLabelOrNumberHoweverItWasSaved() throws IOException {
    Path file = Files.writeString(folder.resolve("x.csv"), EEG.csv(","));
    Path map =
        Files.writeString(
            folder.resolve("map.csv"),
            "Ward 3\r\nFrom;To\r\n;\r\n c3 ;\"T7\"\r\n2;-\r\nFz;F3\r\n",
            StandardCharsets.UTF_16);
    for (String given :
        List.of(
            map.toString(),
            "c3=T7,2=-,Fz=F3",
            Files.writeString(
                    folder.resolve("other"), "new name,old name,note\nT7,C3,x\n-,2\nF3,Fz")
                .toString())) {
      Summary summary =
          Recordings.summarise(
              file, new ReadOptions(null, null, ChannelMap.of(given), null), done -> {});
      assertThat(summary.eeg()).containsExactly("T7");
      assertThat(summary.warnings()).singleElement().asString().endsWith("not there: fz");
    }
    assertThatThrownBy(() -> ChannelMap.of("1=C3,1=C4")).hasMessageContaining("two names");
  }

  static List<float[]> rows(EegSource source) throws IOException {
    List<float[]> rows = new ArrayList<>();
    for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
      float[][] microvolts = block.get().microvolts();
      for (int i = 0; i < block.get().length(); i++) {
        float[] row = new float[microvolts.length];
        for (int c = 0; c < row.length; c++) {
          // Millivolts do not come back to the last bit.
          row[c] = Math.round(microvolts[c][i] * 1000) / 1000f;
        }
        rows.add(row);
      }
    }
    return rows;
  }
}
