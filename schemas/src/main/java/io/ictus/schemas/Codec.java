package io.ictus.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka serde for one record type, in Avro's single-object encoding: two marker bytes, the
 * fingerprint of the writer's schema, then the record. Any thread may use it.
 */
public final class Codec<T extends SpecificRecord> implements Serde<T> {
  static {
    trustRecords();
  }

  private final BinaryMessageEncoder<T> encoder;
  private final BinaryMessageDecoder<T> decoder;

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
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      encoder.encode(record, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  /** Throws {@link SerializationException} if the bytes are not a record of this type. */
  public T decode(byte @Nullable [] bytes) {
    if (bytes == null) {
      throw new SerializationException("the record has no value");
    }
    try {
      return decoder.decode(bytes);
    } catch (IOException | RuntimeException e) {
      throw new SerializationException("unreadable record: " + e.getMessage(), e);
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
}
