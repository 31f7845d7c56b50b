package io.ictus.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Microvolts;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.display.OtherSamples;
import java.util.Optional;
import org.apache.kafka.common.errors.SerializationException;
import org.apiguardian.api.API;

/**
 * Converts between blocks of other channels and the chunks that carry them. A chunk has no field
 * for units, so each label is followed by a separator and its unit.
 */
@API(status = INTERNAL)
public final class OtherChunks {
  private static final char SEPARATOR = 0x1f;

  private OtherChunks() {}

  public static Chunk of(SessionRef session, OtherSamples block) {
    return new Chunk(
        session,
        block.channels().stream().map(one -> one.label() + SEPARATOR + one.unit()).toList(),
        block.rateHz(),
        block.first(),
        Microvolts.pack(block.values()),
        false);
  }

  /** Whether a chunk holds other channels, and not EEG. */
  public static boolean isOther(Chunk chunk) {
    return chunk.getChannels().stream().allMatch(label -> label.indexOf(SEPARATOR) >= 0);
  }

  /** Returns empty for a chunk that is malformed or holds EEG. */
  public static Optional<OtherSamples> read(Chunk chunk) {
    if (!isOther(chunk)
        || !(chunk.getRateHz() > 0 && chunk.getRateHz() <= OtherSamples.MAX_VALUES_PER_SECOND)
        || chunk.getFirstSample() < 0) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          new OtherSamples(
              chunk.getChannels().stream().map(OtherChunks::channel).toList(),
              chunk.getRateHz(),
              chunk.getFirstSample(),
              Microvolts.unpack(chunk)));
    } catch (SerializationException e) {
      return Optional.empty();
    }
  }

  private static OtherSamples.Channel channel(String text) {
    int at = text.indexOf(SEPARATOR);
    return new OtherSamples.Channel(text.substring(0, at), text.substring(at + 1));
  }
}
