package io.ictus.ingest.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskQueueTest {
  @TempDir Path folder;

  @Test
  void whatIsNotDoneComesBackInOrderAfterACrashThatTearsTheLastEntry() throws IOException {
    try (DiskQueue queue = new DiskQueue(folder, 1 << 20)) {
      add(queue, 0, 10);
      assertThat(take(queue, 4)).containsExactly(0, 1, 2, 3);
      assertThatThrownBy(() -> new DiskQueue(folder, 1)).hasMessageContaining("in use");
    }
    try (FileChannel file = FileChannel.open(folder.resolve("0.spool"), StandardOpenOption.WRITE)) {
      file.truncate(file.size() - 3);
    }
    try (DiskQueue queue = new DiskQueue(folder, 1 << 20)) {
      add(queue, 10, 12);
      assertThat(take(queue, 99)).containsExactly(4, 5, 6, 7, 8, 10, 11);
    }
    assertThat(folder).isDirectoryNotContaining("glob:**.spool");
  }

  @Test
  void aFullQueueKeepsAtLeastItsLimitOfTheNewest() throws IOException {
    try (DiskQueue queue = new DiskQueue(folder, 109 * 320)) {
      add(queue, 0, 1000);
      List<Integer> kept = take(queue, 1000);
      assertThat(kept)
          .hasSizeBetween(320, 330)
          .isEqualTo(IntStream.range(1000 - kept.size(), 1000).boxed().toList());
    }
  }

  @Test
  void aDamagedByteCostsAtMostItsOwnEntryEvenInTheFileBeingWritten() throws IOException {
    for (int position = 109; position < 2 * 109; position++) {
      try (DiskQueue queue = new DiskQueue(folder, 1 << 20)) {
        add(queue, 0, 4);
        try (FileChannel file =
            FileChannel.open(folder.resolve("0.spool"), StandardOpenOption.WRITE)) {
          file.write(ByteBuffer.wrap(new byte[] {0x55}), position);
        }
        assertThat(take(queue, 9))
            .as("byte %s", position)
            .isEqualTo(position == 109 ? List.of(0, 1, 2, 3) : List.of(0, 2, 3));
      }
    }
  }

  private static void add(DiskQueue queue, int from, int to) throws IOException {
    for (int i = from; i < to; i++) {
      queue.add(ByteBuffer.allocate(100).putInt(i).array());
    }
  }

  private static List<Integer> take(DiskQueue queue, int most) throws IOException {
    List<Integer> numbers = new ArrayList<>();
    for (var entry = queue.peek();
        entry.isPresent() && numbers.size() < most;
        entry = queue.peek()) {
      numbers.add(entry.get().bytes().getInt());
      queue.done(entry.get());
    }
    return numbers;
  }
}
