package io.ictus.ingest.edf;

import static io.ictus.ingest.edf.ScriptedRecorder.HEADER_BYTES;
import static io.ictus.ingest.edf.ScriptedRecorder.RECORD_BYTES;
import static io.ictus.ingest.edf.ScriptedRecorder.allocate;
import static io.ictus.ingest.edf.ScriptedRecorder.header;
import static io.ictus.ingest.edf.ScriptedRecorder.put;
import static io.ictus.ingest.edf.ScriptedRecorder.record;
import static io.ictus.ingest.edf.ScriptedRecorder.write;
import static io.ictus.ingest.edf.ScriptedRecorder.writeFile;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.read.Warnings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Recorders that allocate their file before they write it. */
class AllocatedEdfTest {
  @TempDir Path folder;
  private final ScriptedRecorder recorder = new ScriptedRecorder();
  private Path file;

  @BeforeEach
  void name() {
    file = folder.resolve("a.edf");
  }

  @ParameterizedTest
  @CsvSource({"0,-1", "0,0", "0,6", "65535,6", "32768,-1", "8224,0"})
  void readingBeginsAtTheRecordersPositionAndTakesOnlyWrittenRecords(int fill, int count)
      throws IOException {
    write(file, 0, header("X", 0, count));
    allocate(file, 0, 6, fill);
    put(file, 0, 1);
    put(file, 1, 0);
    put(file, 2, 3);
    write(file, HEADER_BYTES + 3 * RECORD_BYTES, Arrays.copyOf(record(4), 50));
    recorder.appends(file, 5, 3, 4, 3);
    recorder.follow(file, false, 10);
    assertThat(recorder.read).containsExactly(4, 5, 6);
    assertThat(recorder.onsets).containsExactly(0.0, 1.0, 2.0);
    assertThat(recorder.readAt.get(2)).isBetween(7.0, 7.5);
  }

  @Test
  void aRecordThatIsWrittenAcrossItsSignalsIsAwaited() throws IOException {
    allocate(writeFile(file, "X", 0), 0, 9, 0);
    write(file, HEADER_BYTES, Arrays.copyOf(record(1), 20));
    write(file, HEADER_BYTES + 40, Arrays.copyOfRange(record(1), 40, 60));
    recorder.at(5, () -> put(file, 0, 1));
    recorder.follow(file, true, 9);
    assertThat(recorder.read).containsExactly(1);
  }

  @Test
  void aCountThatRisesBeforeItsRecordIsNotBelieved() throws IOException {
    allocate(writeFile(file, "X", 0), 0, 9, 0);
    for (int i = 0; i < 3; i++) {
      int count = i + 1;
      recorder.at(i + 0.2, () -> write(file, 0, header("X", 0, count)));
    }
    recorder.appends(file, 1, 0, 1, 3);
    recorder.follow(file, false, 6);
    assertThat(recorder.read).containsExactly(1, 2, 3);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 900})
  void flatRecordsAreReadOnceALaterOneAppears(int flat) throws IOException {
    allocate(writeFile(file, "X", 0, 1), 1, 2000, 0);
    recorder.at(1, () -> put(file, flat + 1, 2));
    recorder.follow(file, true, 4);
    assertThat(recorder.read).hasSize(flat + 2).startsWith(1, 0).endsWith(0, 2);
  }

  @Test
  void aFlatAmplifierIsReadAsItIsAppended() throws IOException {
    recorder.records(file, "X", 0, 1, 3);
    recorder.appends(file, 4, 3, 0, 4);
    recorder.follow(file, false, 7.5);
    assertThat(recorder.read).containsExactly(1, 2, 3, 0, 0, 0, 0);
  }

  @Test
  void aFillThatIsWrittenSlowlyOrInStepsIsNoSignal() throws IOException {
    writeFile(file, "X", 0);
    for (int i = 0; i < 8; i++) {
      int from = 50 * i;
      recorder.at(0.1 + i * 0.1, () -> allocate(file, from, 50, 0));
    }
    recorder.appends(file, 2, 0, 1, 9);
    for (int i = 0; i < 4; i++) {
      int from = 400 + 2 * i;
      recorder.at(3 + 2 * i, () -> allocate(file, from, 2, 0));
    }
    recorder.follow(file, false, 14);
    assertThat(recorder.read).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9);
  }

  @Test
  void aFlatLastSignalDelaysOnlyTheFirstRecord() throws IOException {
    allocate(writeFile(file, "X", 0), 0, 9, 0);
    write(file, HEADER_BYTES, Arrays.copyOf(record(1), 40));
    write(file, HEADER_BYTES + RECORD_BYTES, Arrays.copyOf(record(2), 40));
    try (GrowingEdf edf = new GrowingEdf(file, false, new Warnings(), recorder)) {
      assertThat(edf.nextRecord()).isEqualTo(2);
    }
  }

  @Test
  void aRecordOfEdfPlusNeedsItsTimeStamp() throws IOException {
    EdfBytes edf = new EdfBytes().signal("C3", "uV", -1000, 1000, 20).annotations();
    edf.reserved = "EDF+D";
    edf.record(1, "+0||").record(2, "+1||").record(3, "").record(0, "").record(0, "");
    Files.write(file, edf.toBytes());
    try (GrowingEdf growing = new GrowingEdf(file, false, new Warnings(), recorder)) {
      assertThat(growing.nextRecord()).isEqualTo(2);
    }
  }

  @Test
  void theUnusedEndOfAFileIsAGapBeforeTheNext() throws IOException {
    allocate(writeFile(file, "X", 0, 1, 2), 2, 8, 0);
    Path next = folder.resolve("b.edf");
    recorder.at(1, () -> allocate(writeFile(next, "X", 6), 0, 10, 0));
    recorder.appends(next, 7, 0, 3, 2);
    recorder.follow(folder, true, 10);
    assertThat(recorder.read).containsExactly(1, 2, 3, 4);
    assertThat(recorder.onsets).containsExactly(0.0, 1.0, 6.0, 7.0);
  }
}
