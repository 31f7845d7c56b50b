package io.ictus.schemas;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apiguardian.api.API;

/**
 * When a window passed earlier stages, in wall-clock milliseconds. They travel in a header of
 * frames, scores and alerts, so that the values themselves depend on nothing but the signal.
 *
 * @param publishedMillis the timestamp of the chunk that completed the window
 * @param inputMillis the timestamp of the record that this one was made from
 */
@API(status = INTERNAL)
public record Stamps(long publishedMillis, long inputMillis) {
  private static final String HEADER = "ictus-stamps";
  private static final int BYTES = 2 * Long.BYTES;

  /** Empty if the record has none. */
  public static Optional<Stamps> of(Headers headers) {
    return Optional.ofNullable(headers.lastHeader(HEADER))
        .map(Header::value)
        .filter(value -> value.length == BYTES)
        .map(ByteBuffer::wrap)
        .map(value -> new Stamps(value.getLong(), value.getLong()));
  }

  /**
   * A record's timestamp, or the wall clock if that is negative or in the future. Kafka Streams
   * would stop at the first kind, and a broker can refuse what inherits the second.
   */
  public static long usable(long timestampMillis) {
    long now = System.currentTimeMillis();
    return timestampMillis < 0 ? now : Math.min(timestampMillis, now);
  }

  /** The headers for a record that is made from one with these headers and this timestamp. */
  public static Headers after(Headers headers, long timestampMillis) {
    long published = of(headers).map(Stamps::publishedMillis).orElse(timestampMillis);
    return new RecordHeaders()
        .add(
            HEADER, ByteBuffer.allocate(BYTES).putLong(published).putLong(timestampMillis).array());
  }
}
