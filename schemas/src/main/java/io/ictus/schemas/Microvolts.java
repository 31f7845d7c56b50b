package io.ictus.schemas;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.schemas.event.Chunk;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.kafka.common.errors.SerializationException;
import org.apiguardian.api.API;

/**
 * Converts between arrays of samples and the bytes of {@link Chunk#getMicrovolts}. Any thread may
 * use it.
 */
@API(status = STABLE)
public final class Microvolts {
  private Microvolts() {}

  /**
   * Packs samples into a new buffer.
   *
   * @param channels microvolts by channel and then by sample: at least one channel, all of one
   *     length
   */
  public static ByteBuffer pack(float[][] channels) {
    ByteBuffer bytes =
        ByteBuffer.allocate(channels.length * channels[0].length * Float.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(channels).forEach(bytes.asFloatBuffer()::put);
    return bytes;
  }

  /**
   * Returns a chunk's microvolts by channel and then by sample, and leaves the chunk unchanged.
   *
   * @throws SerializationException if the bytes do not fill the chunk's channels evenly
   */
  public static float[][] unpack(Chunk chunk) {
    ByteBuffer bytes = chunk.getMicrovolts().duplicate().order(ByteOrder.LITTLE_ENDIAN);
    int count = chunk.getChannels().size();
    if (count == 0 || bytes.remaining() % (count * Float.BYTES) != 0) {
      throw new SerializationException(
          bytes.remaining() + " bytes are not whole samples of " + count + " channels");
    }
    float[][] channels = new float[count][bytes.remaining() / (count * Float.BYTES)];
    Arrays.stream(channels).forEach(bytes.asFloatBuffer()::get);
    return channels;
  }
}
