package io.ictus.gateway.archive;

import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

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
  private static final double ROUNDING_SECONDS = 1e-6;

  static final SignalTopic<Chunk> CHUNKS =
      new SignalTopic<>(Topic.CHUNKS, Chunk::getSession, SignalTopic::endOf, chunk -> false);
  static final SignalTopic<Chunk> OTHER_CHANNELS =
      new SignalTopic<>(
          Topic.OTHER_CHANNELS, Chunk::getSession, SignalTopic::secondAfter, chunk -> false);

  /** These are in order only within one kept stretch. */
  static final SignalTopic<Chunk> SEIZURE_CHUNKS =
      new SignalTopic<>(
          Topic.SEIZURE_CHUNKS, Chunk::getSession, SignalTopic::endOf, chunk -> false);

  static final SignalTopic<Frame> FRAMES =
      new SignalTopic<>(Topic.FRAMES, Frame::getSession, Frame::getEndSecond, Frame::getLast);

  /** More scores follow an end marker if the session is opened again. */
  static final SignalTopic<Score> SCORES =
      new SignalTopic<>(Topic.SCORES, Score::getSession, Score::getEndSecond, Score::getLast);

  /**
   * Returns a record's value if it is the session's. An unreadable record is skipped, since the
   * stage that reads the topic logs it as a dead letter.
   */
  Optional<T> valueOf(ConsumerRecord<String, byte[]> record, SessionRef ref) {
    return Optional.of(record)
        .filter(one -> ref.getBed().equals(one.key()))
        .flatMap(one -> Readers.decode(topic, one))
        .filter(isSkipped.negate())
        .filter(value -> session.apply(value).getId().equals(ref.getId()));
  }

  /** A chunk of other channels holds one second of the session, whatever its rate. */
  static double secondAfter(Chunk chunk) {
    return Math.floor(chunk.getFirstSample() / chunk.getRateHz() + ROUNDING_SECONDS) + 1;
  }

  static double endOf(Chunk chunk) {
    long length =
        chunk.getMicrovolts().remaining() / Float.BYTES / Math.max(1, chunk.getChannels().size());
    return (chunk.getFirstSample() + length) / chunk.getRateHz();
  }
}
