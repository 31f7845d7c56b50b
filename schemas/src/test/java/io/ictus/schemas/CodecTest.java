package io.ictus.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.DeadLetter;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;

class CodecTest {
  private static final SessionRef SESSION =
      new SessionRef("Bett 7 ü", "id", Origin.LIVE, 5L, null, false, 1.0);
  private static final Chunk CHUNK =
      new Chunk(
          SESSION,
          List.of("C3", "P3"),
          173.61,
          12L,
          Microvolts.pack(new float[][] {{1, 2, 3}, {-4, 5, 6.5f}}),
          false);

  @Test
  void aChunkSurvivesTheWireInSingleObjectEncoding() {
    byte[] bytes = Topic.CHUNKS.codec().encode(CHUNK);
    ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(header.getShort()).isEqualTo((short) 0x01c3);
    assertThat(header.getLong())
        .isEqualTo(SchemaNormalization.parsingFingerprint64(Chunk.getClassSchema()));
    assertThat(Topic.CHUNKS.codec().decode(bytes)).isEqualTo(CHUNK);
    assertThat(Microvolts.unpack(Topic.CHUNKS.codec().decode(bytes)))
        .isDeepEqualTo(new float[][] {{1, 2, 3}, {-4, 5, 6.5f}});
  }

  @Test
  void aRecordThatIsCutShortAbsentOrOfAnotherTypeIsUnreadable() {
    byte[] bytes = Topic.CHUNKS.codec().encode(CHUNK);
    for (int length = 0; length < bytes.length; length++) {
      byte[] cut = Arrays.copyOf(bytes, length);
      assertThatThrownBy(() -> Topic.CHUNKS.codec().decode(cut))
          .isInstanceOf(SerializationException.class);
    }
    assertThatThrownBy(() -> Topic.CHUNKS.codec().decode(null))
        .isInstanceOf(SerializationException.class);
    assertThatThrownBy(() -> Topic.ALERTS.codec().decode(bytes))
        .isInstanceOf(SerializationException.class);
  }

  @Test
  void aDeadLetterAlwaysFitsAKafkaRecord() {
    DeadLetter letter =
        Topic.CHUNKS.deadLetter(new byte[2 << 20], new IllegalStateException("x".repeat(1 << 20)));
    assertThat(Topic.DEAD_LETTERS.codec().encode(letter).length).isLessThan(1_000_000);
  }

  @Test
  void everyRecordAndFieldIsDocumented() {
    for (Schema schema :
        List.of(
            SessionRef.getClassSchema(),
            Session.getClassSchema(),
            Chunk.getClassSchema(),
            Frame.getClassSchema(),
            Score.getClassSchema(),
            Alert.getClassSchema(),
            DeadLetter.getClassSchema())) {
      assertThat(schema.getDoc()).as(schema.getName()).isNotBlank();
      assertThat(schema.getFields())
          .allSatisfy(field -> assertThat(field.doc()).as(field.name()).isNotBlank());
    }
  }

  @Test
  void aLengthThatClaimsGigabytesIsUnreadableWhereverItStands() {
    SessionRef session = new SessionRef("bed", "id", Origin.LIVE, 5L, null, false, 1.0);
    byte[] whole =
        Topic.CHUNKS
            .codec()
            .encode(new Chunk(session, List.of("C3"), 256.0, 0L, ByteBuffer.allocate(8), false));
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    byte[] huge = {(byte) 0x80, (byte) 0x80, (byte) 0x80, (byte) 0x80, 0x0e};
    for (int at = 10; at < whole.length - 5; at++) {
      byte[] damaged = ByteBuffer.allocate(at + huge.length).put(whole, 0, at).put(huge).array();
      assertThatThrownBy(() -> Topic.CHUNKS.codec().decode(damaged))
          .isInstanceOf(SerializationException.class);
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000_000);
  }
}
