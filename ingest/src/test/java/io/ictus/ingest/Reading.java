package io.ictus.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Summary;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A short recording, and the checks that the tests of formats share. */
final class Reading {
  static final Saved EEG =
      new Saved(
          List.of("C3", "P3"),
          100,
          IntStream.range(0, 600).mapToObj(i -> new float[] {i % 37 - 18.5f, i % 11 * 3}).toList());

  private Reading() {}

  static Summary summary(Path file) throws IOException {
    return Recordings.summarise(file, ReadOptions.NONE, done -> {});
  }

  /**
   * Checks that a file gives {@link #EEG}, to half of Nihon Kohden's step. Returns its warnings.
   */
  static List<String> assertHoldsTheEeg(Path file) throws IOException {
    try (ReaderSource source = Recordings.open(file, ReadOptions.NONE)) {
      assertThat(source.format().rateHz()).as("%s", file).isEqualTo(100);
      int row = 0;
      double worst = 0;
      for (var block = source.read(); block.isPresent(); block = source.read()) {
        for (int i = 0; i < block.get().length(); i++, row++) {
          for (int c = 0; c < 2; c++) {
            worst =
                Math.max(worst, Math.abs(block.get().microvolts()[c][i] - EEG.rows().get(row)[c]));
          }
        }
      }
      assertThat(row).as("%s", file).isEqualTo(600);
      assertThat(worst).as("%s", file).isLessThan(0.05);
      return source.warnings().all();
    }
  }

  static void assertRefused(Path file, String... causes) {
    assertThatThrownBy(() -> summary(file))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith(file + ": ")
        .hasMessageContainingAll(causes)
        .message()
        .doesNotContain("\n", "ictus-unpacked", SavedFormats.PATIENT);
  }

  /** Copies a file to a name without an extension, as an upload has. */
  static Path asUpload(Path file) throws IOException {
    return Files.write(file.resolveSibling("upload"), Files.readAllBytes(file));
  }

  static Path cut(Path file, int lostBytes) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    return Files.write(file, Arrays.copyOf(bytes, bytes.length - lostBytes));
  }

  static Path replace(Path file, String from, String to) throws IOException {
    String text = Files.readString(file, ISO_8859_1);
    assertThat(text).contains(from);
    return Files.writeString(file, text.replace(from, to), ISO_8859_1);
  }
}
