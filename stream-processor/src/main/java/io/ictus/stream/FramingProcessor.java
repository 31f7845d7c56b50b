package io.ictus.stream;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Quality;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.FrameSpec;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Feeds each chunk to its session's signal path. An unusable chunk goes to the dead-letter topic.
 */
final class FramingProcessor implements Processor<String, byte[], String, byte[]> {
  /** Labels and names are copied into frames and state, which must each fit a Kafka record. */
  private static final int MAX_TEXT_LENGTH = 65_536;

  private final List<FrameSpec> specs;
  private final CommitRule commits;

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init before process.
  private ProcessorContext<String, byte[]> context;

  @SuppressWarnings("NullAway.Init")
  private SessionStore sessions;

  FramingProcessor(List<FrameSpec> specs, CommitRule commits) {
    this.commits = commits;
    this.specs = specs;
  }

  /**
   * Kafka Streams calls this again whenever it revives the task, so no cached signal path outlives
   * an aborted transaction.
   */
  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    sessions =
        new SessionStore(
            specs,
            context.getStateStore(FramingTopology.SESSIONS),
            context.getStateStore(FramingTopology.EPOCHS));
    context.schedule(
        Duration.ofHours(1),
        PunctuationType.WALL_CLOCK_TIME,
        now -> sessions.forgetSilentSince(now - Cluster.SESSION_MEMORY.toMillis()));
  }

  @Override
  public void process(Record<String, byte[]> record) {
    try {
      Chunk chunk = Topic.CHUNKS.codec().decode(record.value());
      if (!chunk.getSession().getBed().equals(record.key())) {
        throw new InvalidInputException("the record's key is not its session's bed");
      }
      requireShortTexts(chunk);
      frame(chunk, record);
    } catch (SerializationException | InvalidInputException e) {
      context.forward(
          new Record<>(
              record.key(),
              Topic.DEAD_LETTERS.codec().encode(Topic.CHUNKS.deadLetter(record.value(), e)),
              context.currentSystemTimeMs()),
          FramingTopology.DEAD_LETTERS);
    }
  }

  private void frame(Chunk chunk, Record<String, byte[]> input) {
    SessionRef session = chunk.getSession();
    SignalFormat format = new SignalFormat(chunk.getChannels(), chunk.getRateHz());
    Samples samples = new Samples(chunk.getFirstSample(), Microvolts.unpack(chunk));
    Optional<SignalPath> open = sessions.find(session.getId(), format);
    if (open.isEmpty()) {
      if (chunk.getLast()) {
        return;
      }
      throw new InvalidInputException("out of order: the session has ended");
    }
    if (!chunk.getLast() && open.get().isOvertaken(samples)) {
      throw new InvalidInputException(
          "out of order: samples %s to %s came after later ones, and a gap has been reported"
              .formatted(samples.first(), samples.end() - 1));
    }
    open.get()
        .accept(
            samples,
            window -> {
              sessions.saveEpoch(session.getId(), open.get(), window.epoch());
              forward(
                  new Frame(
                      session,
                      window.endSecond(),
                      window.images(),
                      false,
                      new Quality(window.channels(), window.faults())),
                  input);
            });
    if (chunk.getLast()) {
      sessions.end(session.getId(), format, context.currentSystemTimeMs());
      forward(
          new Frame(session, (long) (samples.end() / format.rateHz()), Map.of(), true, null),
          input);
    } else {
      sessions.save(session.getId(), open.get(), context.currentSystemTimeMs());
    }
  }

  private void forward(Frame frame, Record<String, byte[]> input) {
    context.forward(
        new Record<>(
            input.key(),
            Topic.FRAMES.codec().encode(frame),
            context.currentSystemTimeMs(),
            Stamps.after(input.headers(), input.timestamp())),
        FramingTopology.FRAMES);
    if (commits.isDue(context.currentSystemTimeMs())) {
      context.commit();
    }
  }

  private static void requireShortTexts(Chunk chunk) {
    SessionRef session = chunk.getSession();
    long length =
        Stream.concat(
                chunk.getChannels().stream(),
                Stream.of(session.getBed(), session.getId(), session.getRecording().orElse("")))
            .mapToLong(String::length)
            .sum();
    if (length > MAX_TEXT_LENGTH) {
      throw new InvalidInputException(
          "its labels and names have %s characters, and the limit is %s"
              .formatted(length, MAX_TEXT_LENGTH));
    }
  }
}
