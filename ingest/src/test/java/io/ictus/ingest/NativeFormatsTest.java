package io.ictus.ingest;

import static io.ictus.ingest.Reading.EEG;
import static io.ictus.ingest.Reading.asUpload;
import static io.ictus.ingest.Reading.assertHoldsTheEeg;
import static io.ictus.ingest.Reading.assertRefused;
import static io.ictus.ingest.Reading.cut;
import static io.ictus.ingest.Reading.replace;
import static io.ictus.ingest.Reading.summary;
import static io.ictus.ingest.SavedFormats.PATIENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.SavedEeglab.Event;
import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.PatientKey;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Summary;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

class NativeFormatsTest {
  @TempDir Path folder;

  @Test
  void everyLayoutGivesTheSameSamplesByAnyOfItsFilesAndIsFoundOnce() throws IOException {
    List<Path> files = SavedFormats.inNativeFormats(EEG, folder);
    List<String> notes = new ArrayList<>();
    assertThat(Recordings.find(folder, notes::add)).isEqualTo(files);
    assertThat(notes).isEmpty();
    for (Path file : files) {
      for (Path part : SavedFormats.partsOf(file)) {
        assertThat(assertHoldsTheEeg(part)).isEmpty();
      }
      assertThat(summary(file).eeg()).isEqualTo(EEG.labels());
      assertThat(summary(file).toString()).doesNotContain(PATIENT, "07/08/61");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nihonKohdenKeepsItsPausesAcrossMidnightAndItsLog(boolean extended) throws IOException {
    new SavedNihonKohden(EEG, extended, Map.of(100, 7, 300, 0, 400, 3600))
        .write(folder, "x", PATIENT);
    Files.move(folder.resolve("x.21E"), folder.resolve("X.21e"));
    Files.move(folder.resolve("x.LOG"), folder.resolve("x.Log"));
    Path file = Files.move(folder.resolve("x.EEG"), folder.resolve("x.eeg"));
    assertThat(assertHoldsTheEeg(file)).isEmpty();
    Summary summary = summary(file);
    assertThat(summary.start()).isEqualTo(SavedNihonKohden.START);
    assertThat(summary.gaps()).containsExactly(new Summary.Gap(1, 7), new Summary.Gap(11, 3600));
    assertThat(summary.annotations())
        .containsExactly(new Annotation(1.25, null, "eyes shut, and breathing slowly"));

    Summary shorter = summary(cut(file, 601));
    assertThat(shorter.durationSeconds()).isEqualTo(4.99);
    assertThat(shorter.warnings()).singleElement().asString().contains("cut short");
  }

  @Test
  void nihonKohdenWarnsOfWhatItsSideFilesLack() throws IOException {
    Path file = new SavedNihonKohden(EEG, false, Map.of(100, -60)).write(folder, "x", PATIENT);
    cut(folder.resolve("x.LOG"), 0x100);
    assertThat(assertHoldsTheEeg(file))
        .satisfiesExactly(
            warning -> assertThat(warning).contains(".LOG file is damaged"),
            warning -> assertThat(warning).contains("clock goes back"));
    Summary alone = summary(asUpload(file));
    assertThat(alone.eeg()).containsExactly("Fp1", "Fp2");
    assertThat(alone.warnings()).first().asString().contains(".21E", "may be wrong");
    assertRefused(asUpload(folder.resolve("x.PNT")), "zip the .EEG file with its side files");
  }

  @Test
  void patientsAreToldApartWithoutTheirNames() throws IOException {
    List<PatientKey> keys = new ArrayList<>();
    for (String patient : List.of(PATIENT, PATIENT, "Other")) {
      for (Path file :
          List.of(
              new SavedNihonKohden(EEG, false, Map.of()).write(folder, "n", patient),
              new SavedPersyst(EEG, false, "").write(folder, "p", patient),
              new SavedEeglab(EEG, true, false, true)
                  .write(folder, "s", Map.of("subject", Mat5.newString(patient))))) {
        try (SignalReader reader =
            RecordingFormat.of(FileHead.of(file)).open(file, ReadOptions.NONE, new Warnings())) {
          keys.add(reader.patient());
        }
      }
    }
    assertThat(keys.subList(0, 3))
        .isEqualTo(keys.subList(3, 6))
        .doesNotContainAnyElementsOf(keys.subList(6, 9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"86410.5", "10.5"})
  void persystKeepsItsPausesButNotItsDrift(String afterMidnight) throws IOException {
    String more =
        "[SampleTimes]\n0=86398.5\n100=86399.52\n150=86400\n200=%s\n9000=99999\n[Comments]\n3,0.5,0,65536,eyes, shut\n";
    Summary summary =
        summary(
            new SavedPersyst(EEG, true, more.formatted(afterMidnight)).write(folder, "x", PATIENT));
    assertThat(summary.start()).isEqualTo("2020-01-02T23:59:58.5");
    assertThat(summary.gaps()).containsExactly(new Summary.Gap(2, 10));
    assertThat(summary.annotations()).containsExactly(new Annotation(13, 0.5, "eyes, shut"));
    assertThat(summary.warnings()).isEmpty();
  }

  @Test
  void persystLabelsChannelsByTheirNumbersAndSurvivesRenaming() throws IOException {
    Path lay = new SavedPersyst(EEG, false, "").write(folder, PATIENT, PATIENT);
    replace(lay, "C3=1\nP3=2", "P3=2\nC3=1");
    Files.move(folder.resolve(PATIENT + ".dat"), folder.resolve("new.DAT"));
    Summary summary = summary(Files.move(lay, folder.resolve("new.LAY")));
    assertThat(summary.eeg()).containsExactly("C3", "P3");
    assertThat(summary.warnings())
        .singleElement()
        .asString()
        .contains("the one of its own name is read")
        .doesNotContain(PATIENT);
  }

  @ParameterizedTest
  @CsvSource({
    "DataType=0,DataType=3,0 (16 bits)",
    "WaveformCount=2,WaveformCount=2000000000,1 to 4096",
    "WaveformCount=2,WaveformCount=1,[ChannelMap]",
    "Interleaved,XLTEK,export",
    "SamplingRate=100,SamplingRate=0,sampling rate",
    "Calibration=0.5,Calibration=,Calibration",
    "HeaderLength=0,HeaderLength=-4,HeaderLength"
  })
  void aPersystHeaderIsRefusedWithItsCause(String from, String to, String cause)
      throws IOException {
    assertRefused(
        replace(new SavedPersyst(EEG, false, "").write(folder, "x", PATIENT), from, to), cause);
  }

  @Test
  void aHeaderLeadsToNoFileOutsideItsFolder() throws IOException {
    Path lay = new SavedPersyst(EEG, false, "").write(folder, "x", PATIENT);
    SavedEeglab eeglab = new SavedEeglab(EEG, true, true, false);
    eeglab.write(folder, "x");
    Path inner = Files.createDirectory(folder.resolve("inner"));
    for (String place : List.of("../", folder + "/")) {
      Path copy = Files.write(inner.resolve("x.lay"), Files.readAllBytes(lay));
      assertRefused(replace(copy, "D:\\Archive\\" + PATIENT + "\\", place), "is not beside it");
      Path set = eeglab.write(inner, "x", Map.of("data", Mat5.newString(place + "x.fdt")));
      Files.delete(inner.resolve("x.fdt"));
      assertRefused(set, "is not beside it");
    }
  }

  @Test
  void eeglabBoundariesAreGapsOfTheRemovedLength() throws IOException {
    Matrix start = Mat5.newMatrix(1, 6);
    double[] fields = {2020, 1, 2, 3, 4, 5.5};
    IntStream.range(0, 6).forEach(i -> start.setDouble(i, fields[i]));
    Path file =
        new SavedEeglab(EEG, false, false, true)
            .write(
                folder,
                "x",
                Map.of(
                    "etc",
                    Mat5.newStruct().set("T0", start),
                    "event",
                    SavedEeglab.events(
                        new Event("boundary", 0.5, 900),
                        new Event("boundary", 200.5, 250),
                        new Event("réveil", 301, 50),
                        new Event("boundary", 401, Double.NaN))));
    assertThat(assertHoldsTheEeg(asUpload(file)))
        .singleElement()
        .asString()
        .contains("no duration");
    Summary summary = summary(file);
    assertThat(summary.start()).isEqualTo("2020-01-02T03:04:05.5");
    assertThat(summary.gaps()).containsExactly(new Summary.Gap(2, 2.5));
    assertThat(summary.annotations()).hasSize(4).contains(new Annotation(5.5, 0.5, "réveil"));
  }

  @Test
  void eeglabRefusesWhatItWouldMisread() throws IOException {
    SavedEeglab inside = new SavedEeglab(EEG, true, false, false);
    SavedEeglab apart = new SavedEeglab(EEG, false, true, false);
    assertRefused(inside.write(folder, "x", Map.of("trials", Mat5.newScalar(3))), "3 epochs");
    assertRefused(inside.write(folder, "x", Map.of("data", Mat5.newMatrix(600, 2))), "[600, 2]");
    assertRefused(inside.write(folder, "x", Map.of("srate", Mat5.EMPTY_MATRIX)), "MATLAB", "CSV");
    assertRefused(
        apart.write(folder, "x", Map.of("nbchan", Mat5.newScalar(1))), "another data set");
    assertRefused(
        replace(inside.write(folder, "x"), "MATLAB 5.0", "MATLAB 7.3"), "7.3", "pop_saveset");
    assertRefused(cut(inside.write(folder, "x"), 900), "cut short");

    Path set = apart.write(folder, "x");
    cut(folder.resolve("x.fdt"), 801);
    assertThat(summary(set).warnings()).singleElement().asString().contains("499 whole samples");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"n1100.EEG", "n1200.EEG", "n1100.LOG", "p16.lay", "s0.set", "s3.set", "s5.set"})
  void aDamagedFileIsReadOrRefusedByName(String name) throws IOException {
    SavedFormats.inNativeFormats(new Saved(EEG.labels(), 20, EEG.rows().subList(0, 40)), folder);
    Path file = folder.resolve(name);
    byte[] whole = Files.readAllBytes(file);
    int[] used =
        IntStream.range(3, whole.length).filter(i -> whole[i] != 0 || whole[i - 3] != 0).toArray();
    Random random = new Random(name.hashCode());
    int refused = 0;
    int attempts = 150;
    for (int attempt = 0; attempt < attempts; attempt++) {
      byte[] bytes = whole.clone();
      for (int n = random.nextInt(3); n >= 0; n--) {
        bytes[used[random.nextInt(used.length)]] = (byte) random.nextInt();
      }
      Files.write(
          file, attempt % 10 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
      try {
        assertThat(summary(file).durationSeconds()).isFinite();
      } catch (InvalidInputException e) {
        assertThat(e).hasMessageStartingWith(file.toString());
        refused++;
      }
    }
    assertThat(refused).isBetween(1, attempts - 1);
  }
}
