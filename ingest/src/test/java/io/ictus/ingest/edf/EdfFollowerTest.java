package io.ictus.ingest.edf;

import static io.ictus.ingest.edf.ScriptedRecorder.HEADER_BYTES;
import static io.ictus.ingest.edf.ScriptedRecorder.NEW_SESSION;
import static io.ictus.ingest.edf.ScriptedRecorder.RECORD_BYTES;
import static io.ictus.ingest.edf.ScriptedRecorder.header;
import static io.ictus.ingest.edf.ScriptedRecorder.write;
import static io.ictus.ingest.edf.ScriptedRecorder.writeFile;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Recorders that move on to another file. */
class EdfFollowerTest {
  @TempDir Path folder;
  private final ScriptedRecorder recorder = new ScriptedRecorder();
  private Path a;
  private Path b;
  private Path c;
  private Path d;

  @BeforeEach
  void name() {
    a = folder.resolve("z.edf");
    b = folder.resolve("y.EDF");
    c = folder.resolve("x.edf");
    d = folder.resolve("w.edf");
  }

  @Test
  void filesThatContinueAreOneSessionWithTrueGapsAndNoLongSilence() throws IOException {
    recorder.records(a, "Ann", 1, 1, 3);
    recorder.records(b, "Ann", 4, 4, 3);
    recorder.records(c, "Ann", 12, 7, 2);
    recorder.follow(folder, false, 16);
    assertThat(recorder.read).isEqualTo(upTo(8));
    assertThat(recorder.onsets).containsExactly(0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 11.0, 12.0);
    assertThat(recorder.readAt.get(3) - recorder.readAt.get(2)).isLessThan(3);
    assertThat(recorder.notes.get(0)).startsWith("Waiting for an EDF");
  }

  @Test
  void aRecordThatIsFlushedAfterTheNextFileBeginsIsNotLost() throws IOException {
    recorder.records(a, "Ann", 0, 1, 2);
    recorder.at(2.5, () -> writeFile(b, "Ann", 3, 4));
    recorder.appends(a, 3.5, 2, 3, 1);
    recorder.follow(folder, false, 8);
    assertThat(recorder.read).isEqualTo(upTo(4));
  }

  @Test
  void anotherPatientOrALongPauseStartsANewSession() throws IOException {
    recorder.records(a, "Ann", 0, 1, 2);
    recorder.records(b, "Bob", 2, 3, 2);
    recorder.at(7, () -> writeFile(c, "Bob", 400, 5));
    recorder.follow(folder, false, 10);
    assertThat(recorder.read).containsExactly(1, 2, NEW_SESSION, 3, 4, NEW_SESSION, 5);
    assertThat(recorder.onsets).containsExactly(0.0, 1.0, 0.0, 1.0, 0.0);
    assertThat(notes()).contains("another patient", "over 5 minutes").doesNotContain("Ann", "Bob");
  }

  @Test
  void aClockThatIsSetBackStartsANewSessionAndOlderFilesStayUnread() throws IOException {
    writeFile(d, "Ann", -100, 90);
    recorder.records(a, "Ann", 0, 1, 2);
    recorder.at(2, () -> writeFile(b, "Ann", -3598));
    recorder.appends(b, 3, 0, 3, 4);
    recorder.follow(folder, false, 15);
    assertThat(recorder.read).containsExactly(1, 2, NEW_SESSION, 3, 4, 5, 6);
  }

  @Test
  void filesThatAreTouchedCopiedOrRenamedAreNotFollowed() throws IOException {
    writeFile(b, "Bob", -500, 90, 91);
    recorder.records(a, "Ann", 0, 1, 3);
    recorder.at(4, () -> touch(b, 60));
    recorder.at(5, () -> writeFile(c, "Eve", -900, 92, 93));
    recorder.at(6, () -> Files.copy(a, d));
    recorder.at(7, () -> Files.move(a, folder.resolve("done.edf")));
    recorder.follow(folder, false, 15);
    assertThat(recorder.read).isEqualTo(upTo(3));
    assertThat(notes()).contains("passed over", "No new record");
  }

  @Test
  void aCopyOfWhatWasRecordedElsewhereMeanwhileIsNotFollowed() throws IOException {
    writeFile(a, "X", 0, IntStream.rangeClosed(1, 100).toArray());
    recorder.at(3, () -> writeFile(b, "X", 20, 200, 201));
    recorder.follow(folder, true, 8);
    assertThat(recorder.read).isEqualTo(upTo(100));
  }

  @Test
  void aFileThatIsMadeAheadOfItsTimeIsFollowedWhenItsTimeComes() throws IOException {
    recorder.records(a, "Ann", 0, 1, 9);
    recorder.at(1, () -> ScriptedRecorder.allocate(writeFile(b, "Ann", 9), 0, 9, 0));
    recorder.appends(b, 10, 0, 10, 2);
    recorder.follow(folder, false, 14);
    assertThat(recorder.read).isEqualTo(upTo(11));
  }

  @Test
  void theNewestFileIsTheOneThatStartsLast() throws IOException {
    writeFile(a, "Ann", 0, 1, 2);
    touch(writeFile(b, "Bob", -500, 90), 60);
    recorder.follow(folder, true, 5);
    assertThat(recorder.read).isEqualTo(upTo(2));
  }

  @Test
  void aNewestFileWithHalfAHeaderIsAwaited() throws IOException {
    touch(writeFile(b, "Bob", -500, 90), -60);
    Files.write(a, Arrays.copyOf(header("Ann", 0, -1), 300));
    recorder.records(a, "Ann", 3, 1, 2);
    recorder.follow(folder, true, 7);
    assertThat(recorder.read).isEqualTo(upTo(2));
    assertThat(notes()).contains("Waiting for a complete header");
  }

  @ParameterizedTest
  @ValueSource(strings = {"X", "Bob"})
  void aSecondRecorderIsNeverFollowedEvenWhenTheFirstStops(String other) throws IOException {
    recorder.records(a, "X", 0, 1, 12);
    recorder.records(b, other, 3, 100, 13);
    recorder.records(c, other, 16, 200, 6);
    recorder.records(d, other, 22, 300, 6);
    recorder.follow(folder, false, 30);
    assertThat(recorder.read).isEqualTo(upTo(12));
    assertThat(notes()).contains("is being recorded as well");
  }

  @Test
  void besideASecondRecorderTheFirstIsFollowedToItsNextFile() throws IOException {
    recorder.records(a, "Ann", 0, 1, 12);
    recorder.records(b, "Bob", 3, 100, 9);
    recorder.records(c, "Bob", 12, 200, 12);
    recorder.records(d, "Ann", 12, 13, 12);
    recorder.follow(folder, false, 26);
    assertThat(recorder.read).isEqualTo(upTo(24));
  }

  @Test
  void twoRecordersFromTheStartAreAnError() {
    recorder.records(a, "Ann", 0, 1, 20);
    recorder.records(b, "Bob", 0, 100, 20);
    assertThatThrownBy(() -> recorder.follow(folder, false, 10)).hasMessageContaining("same time");
  }

  @Test
  void aDamagedOrRefusedFileLeavesTheSessionOpenUntilAGoodOneComes() throws IOException {
    recorder.records(a, "Ann", 0, 1, 2);
    recorder.at(3, () -> Files.writeString(b, "damaged"));
    recorder.records(c, "Ann", 4, 100, 2);
    recorder.at(4, () -> write(c, 256, "??".getBytes(StandardCharsets.US_ASCII)));
    recorder.records(d, "Ann", 10, 3, 1);
    try (EdfFollower follower = recorder.follower(folder, false)) {
      follower.checkFilesWith(
          file -> {
            if ("??".equals(file.signals().get(0).label())) {
              throw new InvalidInputException("no derivation");
            }
          });
      recorder.readUntil(follower, 13);
    }
    assertThat(recorder.read).isEqualTo(upTo(3));
    assertThat(recorder.onsets).containsExactly(0.0, 1.0, 10.0);
    assertThat(notes()).contains("y.EDF: not an EDF", "not monitored", "x.edf: no derivation");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNameIsFollowedThroughRenamingAndRewriting(boolean asFolder) throws IOException {
    recorder.records(a, "Ann", 0, 1, 3);
    recorder.at(3.2, () -> Files.move(a, b));
    recorder.at(3.5, () -> writeFile(a, "Ann", 3));
    recorder.appends(a, 4, 0, 4, 3);
    recorder.at(7, () -> Files.write(a, new byte[0]));
    recorder.records(a, "Ann", 9, 7, 2);
    recorder.at(12, () -> writeFile(Files.write(a, new byte[0]), "Bob", 11, 9, 10, 11));
    recorder.follow(asFolder ? folder : a, false, 22);
    assertThat(recorder.read).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, NEW_SESSION, 9, 10, 11);
    assertThat(recorder.onsets.subList(5, 9)).containsExactly(5.0, 9.0, 10.0, 0.0);
  }

  @Test
  void aNamedFileIsNotLeftForItsNeighbour() throws IOException {
    recorder.records(a, "X", 0, 1, 2);
    recorder.records(b, "X", 2, 100, 8);
    recorder.follow(a, false, 12);
    assertThat(recorder.read).isEqualTo(upTo(2));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLongerCopyUnderTheSameNameIsNotReadTwice(boolean asFolder) throws IOException {
    writeFile(a, "Ann", 0, 1);
    for (int i = 2; i <= 9; i++) {
      int[] numbers = IntStream.rangeClosed(1, i).toArray();
      recorder.at(
          i,
          () ->
              Files.move(
                  writeFile(folder.resolve(".part"), "Ann", 0, numbers), a, REPLACE_EXISTING));
    }
    recorder.follow(asFolder ? folder : a, true, 18);
    assertThat(recorder.read).isEqualTo(upTo(9));
    assertThat(recorder.onsets).endsWith(7.0, 8.0);
  }

  @Test
  void recordsThatWereReadAreNotGivenToAPatientWhoseHeaderIsPutAboveThem() throws IOException {
    recorder.records(a, "Ann", 0, 1, 4);
    recorder.at(2.5, () -> write(a, 0, header("Bob", 0, -1)));
    recorder.follow(a, false, 12);
    assertThat(recorder.read).containsExactly(1, 2, NEW_SESSION, 3, 4);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100, HEADER_BYTES, HEADER_BYTES + RECORD_BYTES})
  void aFileThatIsCutAndLeftSoIsAnError(int length) throws IOException {
    writeFile(a, "Ann", 0, 1, 2, 3);
    recorder.at(1, () -> Files.write(a, Arrays.copyOf(Files.readAllBytes(a), length)));
    assertThatThrownBy(() -> recorder.follow(a, true, 8)).hasMessageContaining("cut short");
    assertThat(recorder.read).isEqualTo(upTo(3));
  }

  @Test
  void aPlaceAfterAMoveLeadsThroughEveryLaterFile() throws IOException {
    recorder.records(a, "Ann", 0, 1, 2);
    recorder.records(b, "Ann", 5, 3, 2);
    List<String> place = placeAfter(folder, 9, 6);
    Files.delete(a);
    writeFile(b, "Ann", 5, 3, 4, 5);
    writeFile(c, "Ann", 8, 6);
    writeFile(d, "Bob", 9, 7);
    Files.write(folder.resolve("v.edf"), new byte[10]);
    ScriptedRecorder again = resumed(folder, place);
    assertThat(again.read).containsExactly(3, 4, 5, 6, NEW_SESSION, 7);
    assertThat(again.onsets).containsExactly(5.0, 6.0, 7.0, 8.0, 0.0);
    assertThat(again.readAt).allMatch(second -> second < 3);
  }

  @Test
  void aPlaceIsFoundInAFileThatWasRenamedAway() throws IOException {
    writeFile(a, "Ann", 0, 1);
    recorder.appends(a, 1, 1, 2, 2);
    List<String> place = placeAfter(a, 3, 1);
    Files.move(a, folder.resolve("z.edf.1"));
    writeFile(a, "Ann", 3, 4);
    assertThat(resumed(a, place).read).containsExactly(2, 3, 4);
    try (EdfFollower other = recorder.follower(writeFile(b, "Bob", 0, 9), false)) {
      assertThat(other.returnTo(place, file -> true)).isFalse();
    }
  }

  @Test
  void aPlaceInTheReleasedFormStillResumes() throws IOException {
    writeFile(a, "Ann", 0, 1, 2, 3);
    Object key = Files.readAttributes(a, BasicFileAttributes.class).fileKey();
    assertThat(resumed(a, List.of(a + " " + key + " 2076-11-07T10:00 #1")).read)
        .containsExactly(2, 3);
  }

  private List<String> placeAfter(Path path, double until, double second) throws IOException {
    try (EdfFollower follower = recorder.follower(path, false)) {
      recorder.readUntil(follower, until);
      return follower.places().apply(second);
    }
  }

  private static ScriptedRecorder resumed(Path path, List<String> place) throws IOException {
    ScriptedRecorder again = new ScriptedRecorder();
    try (EdfFollower follower = again.follower(path, false)) {
      assertThat(follower.returnTo(place, file -> true)).isTrue();
      again.readUntil(follower, 10);
    }
    return again;
  }

  private static void touch(Path file, int secondsFromNow) throws IOException {
    Files.setLastModifiedTime(file, FileTime.from(Instant.now().plusSeconds(secondsFromNow)));
  }

  private static List<Integer> upTo(int last) {
    return IntStream.rangeClosed(1, last).boxed().toList();
  }

  private String notes() {
    return String.join("\n", recorder.notes);
  }
}
