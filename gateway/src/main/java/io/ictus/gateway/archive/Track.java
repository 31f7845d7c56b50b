package io.ictus.gateway.archive;

import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.avro.specific.SpecificRecord;

/**
 * A topic whose records each belong to a stretch of one session's signal.
 *
 * @param endSecond where a record's stretch ends. It grows with the offset, repeats apart.
 */
record Track<T extends SpecificRecord>(
    Topic<T> topic, Function<T, SessionRef> session, ToDoubleFunction<T> endSecond) {
  static final Track<Chunk> CHUNKS = new Track<>(Topic.CHUNKS, Chunk::getSession, Track::endOf);
  static final Track<Frame> FRAMES =
      new Track<>(Topic.FRAMES, Frame::getSession, Frame::getEndSecond);

  /** A marker that someone else wrote does not know where the session ended. */
  static final Track<Score> SCORES =
      new Track<>(
          Topic.SCORES,
          Score::getSession,
          score -> score.getLast() ? Double.POSITIVE_INFINITY : (double) score.getEndSecond());

  private static double endOf(Chunk chunk) {
    long length =
        chunk.getMicrovolts().remaining() / Float.BYTES / Math.max(1, chunk.getChannels().size());
    return (chunk.getFirstSample() + length) / chunk.getRateHz();
  }
}
