package io.ictus.ingest.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.ingest.SavedFormats;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TemporaryFolderTest {
  @TempDir Path folder;
  @TempDir Path parent;

  @Test
  void aDeclaredSizeOverTheLimitIsRefusedBeforeAnythingIsWritten() throws IOException {
    try (Archive zip = new ZipArchive(SavedFormats.zip(large(), folder));
        TemporaryFolder temporary = new TemporaryFolder(parent, 500_000, 0)) {
      assertThatThrownBy(() -> temporary.unpack(zip, zip.entries()))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("more than the limit");
      assertThat(temporary.pathOf(zip.entries().get(0))).doesNotExist();
    }
  }

  @Test
  void anUndeclaredSizeStopsAtTheLimit() throws IOException {
    try (Archive gzip = new GzipFiles(List.of(SavedFormats.gzip(large(), folder)), new Warnings());
        TemporaryFolder temporary = new TemporaryFolder(parent, 500_000, 0)) {
      assertThatThrownBy(() -> temporary.unpack(gzip, gzip.entries()))
          .hasMessageContaining("more than the limit");
      assertThat(Files.size(temporary.pathOf(gzip.entries().get(0)))).isLessThanOrEqualTo(500_000);
    }
    assertThat(parent).isEmptyDirectory();
  }

  @Test
  void aFullOrMissingFolderIsNamedWithTheOptionThatChangesIt() throws IOException {
    try (Archive zip = new ZipArchive(SavedFormats.zip(large(), folder));
        TemporaryFolder temporary = new TemporaryFolder(parent, 1 << 30, Long.MAX_VALUE)) {
      assertThatThrownBy(() -> temporary.unpack(zip, zip.entries()))
          .hasMessageContainingAll(parent + " has too little room", "-Djava.io.tmpdir");
    }
    assertThatThrownBy(() -> new TemporaryFolder(parent.resolve("none"), 1, 0))
        .hasMessageContainingAll("none cannot be written", "-Djava.io.tmpdir");
  }

  private Path large() throws IOException {
    return Files.write(folder.resolve("x.edf"), new byte[1_000_000]);
  }
}
