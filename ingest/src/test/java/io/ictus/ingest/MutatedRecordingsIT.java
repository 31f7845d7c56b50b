package io.ictus.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded damage to every file of every format. */
class MutatedRecordingsIT {
  private static final int MUTATIONS = Integer.getInteger("ictus.mutations", 60);
  private static final String SYNTAX = "0199e-.,;=\" \n\0";
  private static final int[] EXTREMES = {
    0, -1, Integer.MAX_VALUE, Integer.MIN_VALUE, 0x7fffff00, 0x00ffffff
  };

  @TempDir static Path folder;

  static List<RecordingFuzzer.Target> targets() throws IOException {
    return RecordingFuzzer.writeTargets(folder);
  }

  @ParameterizedTest
  @MethodSource("targets")
  @Timeout(600)
  void aDamagedFileIsReadOrRefusedByName(RecordingFuzzer.Target target) throws IOException {
    byte[] whole = Files.readAllBytes(target.file());
    assertThat(RecordingFuzzer.read(target, whole)).isTrue();
    Random random = new Random(target.toString().hashCode());
    for (int attempt = 0; attempt < MUTATIONS; attempt++) {
      var unused = RecordingFuzzer.read(target, mutate(whole, random));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.edf", "b.bdf", "c.vhdr", "c.vmrk", "d.vhdr", "d.eeg", "e.xdf", "f.csv", "g.txt"
      })
  @Timeout(120)
  void aDamagedFileOfAFullMontageIsReadOrRefusedByName(String name, @TempDir Path folder)
      throws IOException {
    new Saved(Reading.EEG.labels(), 20, Reading.EEG.rows().subList(0, 40)).inEveryFormat(folder);
    Path file = folder.resolve(name);
    byte[] whole = Files.readAllBytes(file);
    Random random = new Random(name.hashCode());
    int read = 0;
    for (int attempt = 0; attempt < 600; attempt++) {
      byte[] bytes =
          attempt % 10 == 0 ? Arrays.copyOf(whole, random.nextInt(whole.length)) : whole.clone();
      for (int n = random.nextInt(4); n >= 0 && bytes.length > 0; n--) {
        bytes[random.nextInt(bytes.length)] =
            (byte)
                (random.nextBoolean()
                    ? random.nextInt()
                    : "0199e-.,;= \n\0".charAt(random.nextInt(13)));
      }
      Files.write(file, bytes);
      try (ReaderSource source = Recordings.open(file, ReadOptions.NONE)) {
        assertThat(RecordingsTest.rows(source).size() / source.format().rateHz())
            .isLessThanOrEqualTo(source.durationSeconds() + 1e-6);
        assertThat(Reading.summary(file).durationSeconds()).isFinite();
        read++;
      } catch (InvalidInputException e) {
        assertThat(e).hasMessageStartingWith(file.toString());
      }
    }
    assertThat(read).isBetween(1, 599);
  }

  private static byte[] mutate(byte[] whole, Random random) {
    byte[] bytes =
        random.nextInt(10) == 0
            ? Arrays.copyOf(whole, random.nextInt(whole.length))
            : whole.clone();
    for (int n = random.nextInt(4); n >= 0 && bytes.length > Integer.BYTES; n--) {
      // Most of what steers a reader is near the start.
      int at = random.nextInt(1 + random.nextInt(bytes.length - Integer.BYTES));
      switch (random.nextInt(3)) {
        case 0 -> bytes[at] = (byte) random.nextInt();
        case 1 -> bytes[at] = (byte) SYNTAX.charAt(random.nextInt(SYNTAX.length()));
        default ->
            ByteBuffer.wrap(bytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(at, EXTREMES[random.nextInt(EXTREMES.length)]);
      }
    }
    return bytes;
  }
}
