package io.ictus.ingest.edf;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Warnings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A session need not start with its file, and annotations and the start time must move with it. */
@Timeout(60)
class AnnotationTimesTest {
  @TempDir Path folder;
  private final List<Annotation> found = new ArrayList<>();

  @Test
  void aFileThatIsJoinedLateIsTimedFromTheFirstRecordThatIsRead() throws IOException {
    EdfBytes bytes = growing().record(1, "+0||\0+0.5|early|").record(2, "+1||");
    Path file = bytes.writeIn(folder);
    long written = Files.size(file);
    EdfFollower follower = new EdfFollower(file, false, new Warnings(), note -> {});
    try (ReaderSource source = new ReaderSource(file, follower, ReadOptions.NONE, new Warnings())) {
      source.onAnnotations(found::add);
      byte[] longer = bytes.record(3, "+2||\0+2.5|late|").record(4, "+3||").toBytes();
      Files.write(
          file,
          Arrays.copyOfRange(longer, (int) written, longer.length),
          StandardOpenOption.APPEND);
      assertThat(source.read().orElseThrow().first()).isZero();
      assertThat(source.start()).contains(LocalDateTime.parse("2076-11-07T13:43:06"));
    }
    assertThat(found).containsExactly(new Annotation(0.5, null, "late"));
  }

  private static EdfBytes growing() {
    EdfBytes bytes = new EdfBytes().signal("C3", "uV", -100, 100, 32).annotations();
    bytes.reserved = "EDF+C";
    bytes.declaredRecords = "-1";
    return bytes;
  }
}
