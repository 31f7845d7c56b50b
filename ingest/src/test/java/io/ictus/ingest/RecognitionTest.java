package io.ictus.ingest;

import static io.ictus.ingest.Reading.EEG;
import static io.ictus.ingest.Reading.assertHoldsTheEeg;
import static io.ictus.ingest.Reading.assertRefused;
import static io.ictus.ingest.Reading.summary;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.ingest.read.ChannelMap;
import io.ictus.ingest.read.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecognitionTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "x.erd,Natus",
    "x.e,Nicolet",
    "x.TRC,Micromed",
    "x.sdy,Compumedics",
    "x_raw.fif,FIF",
    "x.mat,MATLAB",
    "x.npy,NumPy",
    "x.dcm,DICOM",
    "x.cnt,Neuroscan",
    "x.gdf,GDF",
    "x.nwb,NWB",
    "x.egi,EGI",
    "x.xlsx,spreadsheet",
    "x.7z,7z"
  })
  void anotherFormatIsRefusedByNameWithAdvice(String name, String format) throws IOException {
    assertRefused(Files.write(folder.resolve(name), new byte[300]), format, "does not read; ");
    assertHoldsTheEeg(Files.writeString(folder.resolve(name), EEG.csv(",")));
  }

  @Test
  void anotherFormatIsRefusedByItsContentUnderAnyName() throws IOException {
    for (var format :
        Map.of(
                "* MICROMED  Brain-Quick file *",
                "Micromed",
                "\u0093NUMPY",
                "NumPy",
                "GDF 2.20",
                "GDF",
                "\0".repeat(128) + "DICM",
                "DICOM",
                "\0\0\0d\0\0\0\u001f",
                "FIF",
                "\u0089PNG\r\n\u001a\n\0\0\0\rIHDR",
                "binary data of no known format")
            .entrySet()) {
      for (String name : List.of("upload", "x.csv")) {
        assertRefused(
            Files.writeString(folder.resolve(name), format.getKey() + "\0".repeat(99), ISO_8859_1),
            format.getValue());
      }
    }
    byte[] noise = new byte[5000];
    new Random(1).nextBytes(noise);
    assertRefused(Files.write(folder.resolve("upload"), noise), "binary data of no known format");
  }

  @Test
  void anEegFileIsToldByItsContentAndSideFiles() throws IOException {
    Path file = Files.write(folder.resolve("x.eeg"), new byte[300]);
    assertRefused(file, ".vhdr", "Natus or Nicolet");
    Files.write(folder.resolve("x.ERD"), new byte[300]);
    assertRefused(file, "NeuroWorks");
    assertThatThrownBy(() -> summary(emptyNihonKohden()))
        .message()
        .contains("Nihon Kohden", "convert it to EDF")
        .doesNotContain("BrainVision", "line");
  }

  @Test
  void aFolderReportsWhatItPassesOverWithinALimit() throws IOException {
    Path edf = EEG.edf(folder.resolve("sub-1_eeg.edf"), 2);
    SavedFormats.gzip(edf, folder);
    SavedFormats.zip(
        folder.resolve("letters.zip"), Map.of("a.pdf", new byte[9], "b.pdf", new byte[9]));
    emptyNihonKohden();
    for (String name :
        List.of(
            "sub-1_events.tsv",
            "sub-1_eeg.json",
            "README",
            ".DS_Store",
            "study.PNT",
            "z.trc",
            "notes.txt")) {
      Files.writeString(folder.resolve(name), "x");
    }
    Files.copy(edf, Files.createDirectory(folder.resolve(".trash")).resolve("old.edf"));
    List<String> notes = new ArrayList<>();
    assertThat(Recordings.find(folder, notes::add)).containsExactly(edf);
    assertThat(notes)
        .satisfiesExactly(
            note -> assertThat(note).contains("letters.zip is passed over", "a.pdf"),
            note -> assertThat(note).contains("study.EEG is passed over", "Nihon Kohden"),
            note -> assertThat(note).contains("z.trc is passed over", "Micromed"),
            note -> assertThat(note).contains("notes.txt is passed over", "rows of numbers"),
            note -> assertThat(note).contains("edf.gz is passed over", "unpacked form"));

    for (int n = 0; n < 50; n++) {
      Files.createFile(folder.resolve("a" + n + ".jpg"));
    }
    notes.clear();
    assertThat(Recordings.find(folder, notes::add)).containsExactly(edf);
    assertThat(notes).hasSize(24).anyMatch(note -> note.contains("z.trc"));
    assertThat(notes).last().asString().startsWith("32 more files");
  }

  @Test
  void aPackedOrFolderShapedFileOfAnotherFormatIsPassedOver() throws IOException {
    Path set = new SavedEeglab(EEG, true, false, false).write(folder, "x");
    SavedFormats.zip(folder.resolve("m.zip"), Map.of("m.mat", Files.readAllBytes(set)));
    Files.createFile(Files.createDirectory(folder.resolve("e.mff")).resolve("signal1.bin"));
    List<String> notes = new ArrayList<>();
    assertThat(Recordings.find(folder, notes::add)).containsExactly(set);
    assertThat(notes)
        .satisfiesExactly(
            note -> assertThat(note).contains("e.mff is passed over", "EGI"),
            note -> assertThat(note).contains("m.zip is passed over", "MATLAB"));
  }

  @Test
  void anOptionWithoutEffectSaysSo() throws IOException {
    EEG.inEveryFormat(folder);
    ReadOptions options = new ReadOptions(100.0, null, ChannelMap.NONE, "amp");
    for (var expected :
        Map.of(
                "a.edf", List.of("--rate", "--stream"),
                "c.vhdr", List.of("--rate", "--stream"),
                "f.csv", List.of("--stream"),
                "e.xdf", List.<String>of())
            .entrySet()) {
      assertThat(
              Recordings.summarise(folder.resolve(expected.getKey()), options, done -> {})
                  .warnings())
          .map(warning -> warning.replaceFirst(" has no effect.*", ""))
          .isEqualTo(expected.getValue());
    }
  }

  private Path emptyNihonKohden() throws IOException {
    return Files.writeString(folder.resolve("study.EEG"), "EEG-1100C V01.00" + "\0".repeat(4080));
  }
}
