package io.ictus.gateway.archive;

import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.apache.avro.specific.SpecificRecord;

/**
 * A topic whose records each belong to a stretch of one session's signal.
 *
 * @param endSecond where a record's stretch ends. It increases with the offset, except for
 *     duplicate records.
 * @param isSkipped whether a record holds none of the signal, and so has no place in that order
 */
record SignalTopic<T extends SpecificRecord>(
    Topic<T> topic,
    Function<T, SessionRef> session,
    ToDoubleFunction<T> endSecond,
    Predicate<T> isSkipped) {
  static final SignalTopic<Chunk> CHUNKS =
      new SignalTopic<>(Topic.CHUNKS, Chunk::getSession, SignalTopic::endOf, chunk -> false);
  static final SignalTopic<Frame> FRAMES =
      new SignalTopic<>(Topic.FRAMES, Frame::getSession, Frame::getEndSecond, Frame::getLast);

  /** More scores follow an end marker if the session is opened again. */
  static final SignalTopic<Score> SCORES =
      new SignalTopic<>(Topic.SCORES, Score::getSession, Score::getEndSecond, Score::getLast);

  private static double endOf(Chunk chunk) {
    long length =
        chunk.getMicrovolts().remaining() / Float.BYTES / Math.max(1, chunk.getChannels().size());
    return (chunk.getFirstSample() + length) / chunk.getRateHz();
  }
}
