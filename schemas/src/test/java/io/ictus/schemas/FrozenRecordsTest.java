package io.ictus.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.schemas.event.Alert;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Released programs know a record by the fingerprint of its schema, and can read no other. */
class FrozenRecordsTest {
  static List<Named<Schema>> released() throws IOException {
    return new Schema.Parser()
        .parse(new File("../released/records.avsc")).getTypes().stream()
            .map(schema -> Named.of(schema.getName(), schema))
            .toList();
  }

  @ParameterizedTest
  @MethodSource("released")
  void aReleasedReaderReadsWhatIsWrittenNow(Schema released) throws Exception {
    assertRoundTrips(
        released, Class.forName(released.getFullName()).asSubclass(SpecificRecord.class));
  }

  /**
   * A released writer's record is read by today's codec, written again, and read by the release.
   */
  private static <T extends SpecificRecord> void assertRoundTrips(Schema released, Class<T> type)
      throws IOException {
    Codec<T> codec = Codec.of(type);
    assertThat(SchemaNormalization.toParsingForm(SpecificData.getForClass(type).getSchema(type)))
        .as("%s is frozen; put new things in a new record, on a new topic", released.getName())
        .isEqualTo(SchemaNormalization.toParsingForm(released));
    var reader = new BinaryMessageDecoder<Object>(GenericData.get(), released);
    for (Object record : new RandomData(released, 20, 1)) {
      byte[] written = encode(released, record);
      assertThat(reader.decode(codec.encode(codec.decode(written))))
          .isEqualTo(reader.decode(written));
    }
  }

  /** The topics' own records are looked for where the topics are listed. */
  @Test
  void theTopologiesStateIsFrozenToo() throws IOException {
    assertThat(released()).extracting(Named::getName).contains("FramingState", "AlertingState");
  }

  @Test
  void anAlertWithOneMoreKindIsUnreadable() throws IOException {
    Schema changed =
        new Schema.Parser()
            .parse(
                Alert.getClassSchema()
                    .toString()
                    .replace("\"POOR_SIGNAL\"]", "\"POOR_SIGNAL\",\"NEW\"]"));
    byte[] bytes = encode(changed, new RandomData(changed, 1, 1).iterator().next());
    assertThatThrownBy(() -> Topic.ALERTS.codec().decode(bytes))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("its schema is unknown");
  }

  private static byte[] encode(Schema schema, Object record) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new BinaryMessageEncoder<Object>(GenericData.get(), schema).encode(record, bytes);
    return bytes.toByteArray();
  }
}
