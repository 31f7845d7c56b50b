package io.ictus.schemas;

import static java.util.Objects.requireNonNullElse;
import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.message.MissingSchemaException;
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

  /** Null where the caller supplied the decoder, which may know other schemas. */
  private final @Nullable Schema schema;

  private final long fingerprint;
  private final BinaryMessageEncoder<T> encoder;
  private final BinaryMessageDecoder<T> decoder;

  /** The size of the last record. The next is likely to be similar, so its buffer need not grow. */
  private volatile int lastRecordBytes;

  /** Makes the codec of a generated class. For a topic's records, use {@link Topic#codec}. */
  public static <T extends SpecificRecord> Codec<T> of(Class<T> type) {
    SpecificData model = SpecificData.getForClass(type);
    Schema schema = model.getSchema(type);
    return new Codec<>(
        new BinaryMessageEncoder<>(model, schema),
        new BinaryMessageDecoder<>(model, schema),
        schema);
  }

  /** Takes a generated class's {@code getEncoder()} and {@code getDecoder()}. */
  @API(status = INTERNAL)
  public Codec(BinaryMessageEncoder<T> encoder, BinaryMessageDecoder<T> decoder) {
    this(encoder, decoder, null);
  }

  private Codec(
      BinaryMessageEncoder<T> encoder, BinaryMessageDecoder<T> decoder, @Nullable Schema schema) {
    this.schema = schema;
    fingerprint = schema == null ? 0 : SchemaNormalization.parsingFingerprint64(schema);
    this.encoder = encoder;
    this.decoder = decoder;
  }

  /**
   * Tells Avro that it may instantiate Ictus's generated classes by name, which their builders do
   * to copy nested records. Loading any codec or {@link Topic} does this, so only a program that
   * uses a builder before either has to call it.
   */
  public static synchronized void trustRecords() {
    var trusted = ClassSecurityValidator.getGlobal();

    ClassSecurityValidator.setGlobal(
        type -> type.getName().startsWith("io.ictus.schemas.") || trusted.isTrusted(type));
  }

  /**
   * Returns the record as a Kafka value.
   *
   * @throws NullPointerException if a required field of the record is null
   */
  public byte[] encode(T record) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(lastRecordBytes + 64);
    try {
      encoder.encode(record, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    lastRecordBytes = out.size();
    return out.toByteArray();
  }

  /**
   * Reads a Kafka value.
   *
   * @throws SerializationException if the bytes are null, damaged, or of another schema
   */
  public T decode(byte @Nullable [] bytes) {
    if (bytes == null) {
      throw new SerializationException("the record has no value");
    }
    try {
      requireLengthsWithin(bytes);
      return decoder.decode(bytes);
    } catch (MissingSchemaException e) {
      throw new SerializationException(
          "unreadable record: its schema is unknown, so it belongs to another topic or another program",
          e);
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
    if (schema != null
        && bytes.length >= HEADER_BYTES
        && ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2) == fingerprint) {
      GenericDatumReader.skip(
          schema,
          DecoderFactory.get()
              .binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null));
    }
  }
}
