package io.ictus.cli.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
  @Test
  void aTemporaryFolderThatAKillLeftIsDeletedAndNoOtherIs(@TempDir Path parent) throws IOException {
    Path abandoned = Files.createDirectories(parent.resolve("ictus-1/kafka")).getParent();
    Files.createFile(abandoned.resolve("temporary"));
    Path chosen = parent.resolve("ictus-2");
    DataFolder.claim(chosen).orElseThrow().close();
    try (DataFolder inUse = DataFolder.temporaryIn(parent);
        DataFolder next = DataFolder.temporaryIn(parent)) {
      assertThat(abandoned).doesNotExist();
      assertThat(chosen).exists();
      assertThat(inUse.kafka().getParent()).exists();
      assertThat(next.kafka().getParent()).exists();
    }
  }
}
