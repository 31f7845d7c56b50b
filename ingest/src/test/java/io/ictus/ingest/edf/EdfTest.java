package io.ictus.ingest.edf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Summary;
import io.ictus.ingest.read.Warnings;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.montage.Montage;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EdfTest {
  @TempDir Path folder;

  @Test
  void unitsAndInvertedRangesBecomeMicrovoltsAndOtherSignalsAreLeftOut() throws IOException {
    Path file =
        new EdfBytes()
            .signal("C3", "µV", -100, 100, 200)
            .signal("P3", "mV", 1, -1, 200)
            .signal("F3", "nV", 0, 2000, 200)
            .signal("ECG", "mV", -1, 1, 200)
            .signal("-", "uV", 0, 0, 200)
            .signal("Body", "degC", 0, 50, 200)
            .signal("O1", "uV", -1, 1, 100)
            .signal("Cz", "?", -10, 10, 200)
            .record(500, "")
            .writeIn(folder);
    try (EdfSource source = EdfSource.open(file)) {
      assertThat(source.format()).isEqualTo(new SignalFormat(List.of("C3", "P3", "F3", "Cz"), 200));
      assertThat(Stream.of(source.read().orElseThrow().microvolts()).map(channel -> channel[199]))
          .containsExactly(50f, -500f, 1.5f, 5f);
      assertThat(source.warnings().all())
          .satisfiesExactly(
              rate -> assertThat(rate).contains("rate", "O1"),
              unit -> assertThat(unit).contains("unit", "Cz"));
      assertThat(source.start()).contains(LocalDateTime.of(2076, 11, 7, 13, 43, 4));
      assertThat(source.origin()).isEqualTo(Origin.REPLAY);
    }
  }

  @Test
  void gapsKeepTheirTimesAndAnnotationsCountFromTheFirstSample() throws IOException {
    EdfBytes edf = new EdfBytes().annotations().signal("C3-P3", "uV", -1000, 1000, 100);
    edf.reserved = "EDF+D";
    Path file =
        edf.record(1, "+0.25||\0+0.75~2|Anfall über links|second|\0")
            .record(2, "+1.2501||\0nonsense|\0")
            .record(3, "+5.25||\0")
            .writeIn(folder);
    assertThat(blocks(file)).extracting(Samples::first).containsExactly(0L, 100L, 500L);
    Summary summary = Recordings.summarise(file, ReadOptions.NONE, share -> {});
    assertThat(summary.start()).isEqualTo("2076-11-07T13:43:04.25");
    assertThat(summary.durationSeconds()).isEqualTo(3);
    assertThat(summary.gaps())
        .singleElement()
        .satisfies(gap -> assertThat(gap.durationSeconds()).isCloseTo(3, within(0.001)));
    assertThat(summary.annotations())
        .containsExactly(
            new Annotation(0.5, 2.0, "Anfall über links"), new Annotation(0.5, 2.0, "second"));
    assertThat(summary.channels())
        .containsExactly(new Summary.Channel("C3-P3", 100, "uV", 2, true));
    assertThat(summary.warnings()).singleElement().asString().contains("malformed");
  }

  @Test
  void recordsThatRunBackwardsAreCountedWithAWarning() throws IOException {
    EdfBytes edf = new EdfBytes().signal("C3-P3", "uV", -1, 1, 100).annotations();
    edf.reserved = "EDF+D";
    Path file = edf.record(0, "+0||\0").record(0, "+0.5||\0").writeIn(folder);
    assertThat(blocks(file)).extracting(Samples::first).containsExactly(0L, 100L);
    assertThat(Recordings.summarise(file, ReadOptions.NONE, share -> {}).warnings())
        .singleElement()
        .asString()
        .contains("time stamps jump");
  }

  @Test
  void anUnfinishedFileWithABadDateGivesItsWholeRecordsAndWarnings() throws IOException {
    EdfBytes edf =
        new EdfBytes().signal("C3-P3", "uV", -1, 1, 25).record(0, "").record(0, "").record(0, "");
    edf.declaredRecords = "-1";
    edf.date = "31.02.20";
    edf.recordSeconds = "0.1";
    Path file =
        Files.write(
            folder.resolve("cut.edf"), Arrays.copyOf(edf.toBytes(), edf.toBytes().length - 7));
    assertThat(blocks(file)).extracting(Samples::end).containsExactly(25L, 50L);
    try (EdfSource source = EdfSource.open(file)) {
      assertThat(source.format().rateHz()).isEqualTo(250);
      assertThat(source.start()).isEmpty();
      assertThat(source.warnings().all()).hasSize(3);
    }
  }

  @Test
  void ofALabelThatIsUsedTwiceTheFirstCountsAndDummiesAreLeftOut() throws IOException {
    Path file =
        new EdfBytes()
            .signal("T8-P8", "uV", -1000, 1000, 50)
            .signal(".", "uV", 0, 0, 50)
            .signal("T8-P8", "uV", -1, 1, 50)
            .signal("-", "", 0, 0, 50)
            .record(7, "")
            .writeIn(folder);
    Summary summary = Recordings.summarise(file, ReadOptions.NONE, share -> {});
    assertThat(summary.channels())
        .extracting(Summary.Channel::used)
        .containsExactly(true, false, true, false);
    assertThat(summary.warnings()).singleElement().asString().contains("T8-P8 is used twice");
    assertThat(Montage.resolve(summary.eeg()).apply(blocks(file).get(0).microvolts())[0][0])
        .isEqualTo(7);
  }

  @Test
  void longRecordsAtAnOddRateAreContinuousInEdfPlusDWithSeveralAnnotationSignals()
      throws IOException {
    EdfBytes edf = new EdfBytes().annotations().annotations().signal("C3-P3", "V", -1, 1, 5208);
    edf.reserved = "EDF+D";
    edf.recordSeconds = "30";
    Path file = edf.record(1, "+0||\0+3|x|\0").record(1, "+30||\0").writeIn(folder);
    assertThat(blocks(file))
        .extracting(Samples::first, block -> Math.round(block.microvolts()[0][0]))
        .containsExactly(tuple(0L, 1000), tuple(5208L, 1000));
    Summary summary = Recordings.summarise(file, ReadOptions.NONE, share -> {});
    assertThat(summary.gaps()).isEmpty();
    assertThat(summary.annotations()).hasSize(2);
    assertThat(summary.channels().get(0).rateHz()).isEqualTo(173.6);
  }

  @Test
  void aFileOfAnnotationsAloneIsInspectedButHasNoEeg() throws IOException {
    EdfBytes edf = new EdfBytes().annotations();
    edf.recordSeconds = "0";
    Path file = edf.record(0, "+0||\0+5~30|Sleep stage W|\0").writeIn(folder);
    assertThat(Recordings.summarise(file, ReadOptions.NONE, share -> {}).annotations())
        .containsExactly(new Annotation(5, 30.0, "Sleep stage W"));
    assertThatThrownBy(() -> blocks(file)).hasMessageContaining("no EEG");
  }

  @Test
  void aGrowingFileIsFollowedFromItsEndThroughAHalfWrittenRecordUntilItIsReplaced()
      throws Exception {
    EdfBytes edf =
        new EdfBytes()
            .signal("C3-P3", "uV", -1000, 1000, 100)
            .record(1, "")
            .record(2, "")
            .record(3, "");
    edf.declaredRecords = "-1";
    byte[] whole = edf.toBytes();
    Path file = Files.write(folder.resolve("growing.edf"), Arrays.copyOf(whole, 512 + 200 + 77));
    Warnings warnings = new Warnings();
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try (ReaderSource source =
        new ReaderSource(file, new GrowingEdf(file, false, warnings), ReadOptions.NONE, warnings)) {
      Future<List<Samples>> blocks =
          thread.submit(() -> List.of(source.read().orElseThrow(), source.read().orElseThrow()));
      assertThatThrownBy(() -> blocks.get(300, TimeUnit.MILLISECONDS))
          .isInstanceOf(TimeoutException.class);
      Files.write(
          file, Arrays.copyOfRange(whole, 512 + 200 + 77, whole.length), StandardOpenOption.APPEND);
      assertThat(blocks.get())
          .extracting(Samples::first, block -> block.microvolts()[0][99])
          .containsExactly(tuple(0L, 2f), tuple(100L, 3f));
      assertThat(source.origin()).isEqualTo(Origin.LIVE);
      assertThat(warnings.all()).isEmpty();
      Files.move(
          Files.write(folder.resolve("next"), whole), file, StandardCopyOption.REPLACE_EXISTING);
      assertThatThrownBy(source::read).hasMessageContaining("replaced");
    } finally {
      thread.shutdownNow();
    }
  }

  @Test
  void aFileLargerThanTheHeapIsReadAtItsFarEnd() throws IOException {
    Path file = new EdfBytes().signal("C3-P3", "uV", -1000, 1000, 1024).writeIn(folder);
    long records = 4_000_000;
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.seek(512 + records * 2048 - 2);
      sparse.write(new byte[] {77, 0});
    }
    assertThat(Files.size(file)).isGreaterThan(Runtime.getRuntime().maxMemory());
    try (EdfSource source = EdfSource.open(file)) {
      assertThat(source.read().orElseThrow().length()).isEqualTo(1024);
      assertThat(source.read(records * 1024 - 2, 3)[0]).containsExactly(0, 77, 0);
    }
  }

  @Test
  void aSimulationSurvivesWritingAndStaysLabelled() throws IOException {
    Path file = folder.resolve("simulated.edf");
    Scenario scenario = Scenario.background(4, 3);
    EdfWriter.write(
        new Simulator(scenario), LocalDateTime.of(2001, 2, 3, 4, 5), file, seconds -> {});
    try (EdfSource source = EdfSource.open(file)) {
      assertThat(source.origin()).isEqualTo(Origin.SIMULATED);
      assertThat(source.warnings().all()).isEmpty();
      assertThat(source.durationSeconds()).isEqualTo(3);
      assertThat(source.read().orElseThrow().microvolts()[18])
          .containsExactly(
              new Simulator(scenario).read().orElseThrow().microvolts()[18], within(0.051f));
    }
  }

  private static List<Samples> blocks(Path file) throws IOException {
    List<Samples> blocks = new ArrayList<>();
    try (EdfSource source = EdfSource.open(file)) {
      for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
        blocks.add(block.get());
      }
    }
    return blocks;
  }
}
