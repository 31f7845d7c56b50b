package io.ictus.ingest.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.event.Origin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BookmarkTest {
  /** As the first version wrote it for a pushed session. It never changes. */
  private static final byte[] VERSION_1 =
      Base64.getDecoder()
          .decode(
              "AQAAAAAAAChmAAAASMMBy9/U+1QaGYwGYmVkSDAwMDAwMDAwLTAwMDAtNDAwMC04MDAwLT"
                  + "AwMDAwMDAwMDAwMQSAwOKF42gAAQAAAAAAAPA/AAAAAAAFMjU2LjAAA8K1VgACRjcAAlQ3");

  @TempDir Path folder;

  @Test
  void theFirstVersionOpensWhole() throws IOException {
    write(VERSION_1);
    Bookmark bookmark = left().orElseThrow();
    assertThat(bookmark.nextSample()).isEqualTo(10_342);
    assertThat(bookmark.source()).containsExactly("256.0", "µV", "F7", "T7");
    assertThat(bookmark.session().getId()).isEqualTo("00000000-0000-4000-8000-000000000001");
    assertThat(bookmark.session().getBed()).isEqualTo("bed");
    assertThat(bookmark.session().getOrigin()).isEqualTo(Origin.SIMULATED);
    assertThat(bookmark.session().getRealTime()).isTrue();
  }

  @Test
  void oneThatIsCutWithinItsSessionIsPassedOver() throws IOException {
    for (int length = 0; length < 85; length++) {
      write(Arrays.copyOf(VERSION_1, length));
      assertThat(left()).as("%s bytes", length).isEmpty();
    }
  }

  @Test
  void oneOlderThanASpoolLastsIsPassedOver() throws IOException {
    Files.setLastModifiedTime(write(VERSION_1), FileTime.from(Instant.now().minusSeconds(660)));
    assertThat(left()).isEmpty();
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(Files.createDirectories(folder.resolve("bed")).resolve("bookmark"), bytes);
  }

  private Optional<Bookmark> left() throws IOException {
    return Bookmark.leftOn("bed", new Spool.Settings(folder, 10));
  }
}
