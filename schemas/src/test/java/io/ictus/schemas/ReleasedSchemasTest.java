package io.ictus.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Assignment;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.DeadLetter;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import io.ictus.schemas.state.Delivery;
import io.ictus.schemas.state.FramingState;
import io.ictus.schemas.state.Webhook;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;

class ReleasedSchemasTest {
  private static final List<Class<? extends SpecificRecord>> STORED =
      List.of(
          Session.class,
          Chunk.class,
          Frame.class,
          Score.class,
          Alert.class,
          Review.class,
          Assignment.class,
          DeadLetter.class,
          Webhook.class,
          Delivery.class,
          FramingState.class,
          AlertingState.class);

  @Test
  void theCurrentRecordsReadWhateverAReleaseCouldWrite() throws IOException {
    assertThat(ReleasedSchemas.all())
        .extracting(Schema::getFullName)
        .isSubsetOf(STORED.stream().map(Class::getName).toList());
    for (Class<? extends SpecificRecord> type : STORED) {
      Codec<? extends SpecificRecord> codec = Codec.of(type);
      for (Schema released : ReleasedSchemas.named(type.getName())) {
        assertThat(
                SchemaCompatibility.checkReaderWriterCompatibility(schemaOf(type), released)
                    .getResult()
                    .getIncompatibilities())
            .isEmpty();
        var encoder = new BinaryMessageEncoder<Object>(GenericData.get(), released);
        for (Object record : new RandomData(released, 20, 1)) {
          ByteArrayOutputStream bytes = new ByteArrayOutputStream();
          encoder.encode(record, bytes);
          assertThat(codec.decode(bytes.toByteArray())).isInstanceOf(type);
        }
      }
    }
  }

  @Test
  void everyCurrentSchemaIsKept() {
    for (Class<? extends SpecificRecord> type : STORED) {
      assertThat(ReleasedSchemas.named(type.getName()))
          .as("%s has changed; add the union of all records as the next released/N.avsc", type)
          .extracting(SchemaNormalization::parsingFingerprint64)
          .contains(SchemaNormalization.parsingFingerprint64(schemaOf(type)));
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

  private static Schema schemaOf(Class<?> type) {
    return SpecificData.getForClass(type).getSchema(type);
  }
}
