package io.ictus.schemas;

import static java.util.Objects.requireNonNullElse;
import static org.apiguardian.api.API.Status.STABLE;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka serde for one record type, in Avro's single-object encoding: two marker bytes, the
 * fingerprint of the writer's schema, then the record. Any thread may use it.
 */
@API(status = STABLE)
public final class Codec<T extends SpecificRecord> implements Serde<T> {
  static {
    trustRecords();
  }

  private static final int HEADER_BYTES = 2 + Long.BYTES;

  private final Map<Long, Schema> writers = new ConcurrentHashMap<>();
  private final BinaryMessageEncoder<T> encoder;
  private final BinaryMessageDecoder<T> decoder;

  /** Records of one type are much alike in size, so the last one's saves growing a buffer. */
  private volatile int usualBytes;

  /** The codec of a generated class. It also reads what every release wrote of that record. */
  public static <T extends SpecificRecord> Codec<T> of(Class<T> type) {
    SpecificData model = SpecificData.getForClass(type);
    Schema schema = model.getSchema(type);
    BinaryMessageDecoder<T> decoder = new BinaryMessageDecoder<>(model, schema);
    Codec<T> codec = new Codec<>(new BinaryMessageEncoder<>(model, schema), decoder);
    for (Schema released : ReleasedSchemas.named(schema.getFullName())) {
      decoder.addSchema(released);
      codec.writers.put(SchemaNormalization.parsingFingerprint64(released), released);
    }
    return codec;
  }

  /** Takes a generated class's {@code getEncoder()} and {@code getDecoder()}. */
  public Codec(BinaryMessageEncoder<T> encoder, BinaryMessageDecoder<T> decoder) {
    this.encoder = encoder;
    this.decoder = decoder;
  }

  /**
   * Avro instantiates generated classes by name, and only those it has been told to trust. Code
   * that uses their builders, which copy nested records that way, and no codec must call this
   * first.
   */
  public static synchronized void trustRecords() {
    var trusted = ClassSecurityValidator.getGlobal();

    ClassSecurityValidator.setGlobal(
        type -> type.getName().startsWith("io.ictus.schemas.") || trusted.isTrusted(type));
  }

  public byte[] encode(T record) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(usualBytes + 64);
    try {
      encoder.encode(record, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    usualBytes = out.size();
    return out.toByteArray();
  }

  /** Throws {@link SerializationException} if the bytes are not a record of this type. */
  public T decode(byte @Nullable [] bytes) {
    if (bytes == null) {
      throw new SerializationException("the record has no value");
    }
    try {
      requireLengthsWithin(bytes);
      return decoder.decode(bytes);
    } catch (IOException | RuntimeException e) {
      throw new SerializationException(
          "unreadable record: " + requireNonNullElse(e.getMessage(), "it ends too soon"), e);
    }
  }

  @Override
  public Serializer<T> serializer() {
    return (topic, record) -> record == null ? null : encode(record);
  }

  @Override
  public Deserializer<T> deserializer() {
    return (topic, bytes) -> bytes == null ? null : decode(bytes);
  }

  /** Avro allocates whatever a length claims, so a few damaged bytes could use up the heap. */
  private void requireLengthsWithin(byte[] bytes) throws IOException {
    if (bytes.length >= HEADER_BYTES) {
      Schema writer = writers.get(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2));
      if (writer != null) {
        GenericDatumReader.skip(
            writer,
            DecoderFactory.get()
                .binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null));
      }
    }
  }
}
