package io.ictus.stream;

import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicPlan;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Frame;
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
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Feeds each chunk to its session's signal path. An unusable chunk goes to the dead-letter topic.
 */
final class FramingProcessor implements Processor<String, byte[], String, byte[]> {
  private static final Duration EXPIRY_INTERVAL = Duration.ofMinutes(1);

  private final List<FrameSpec> specs;
  private final CommitRule commits;
  private final MemoryLimit memory;
  private final WorkLimit work;
  private final TrendOutput trends;

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init before process.
  private ProcessorContext<String, byte[]> context;

  @SuppressWarnings("NullAway.Init")
  private SessionStore sessions;

  private @Nullable Cancellable workReset;

  FramingProcessor(
      List<FrameSpec> specs,
      CommitRule commits,
      MemoryLimit memory,
      WorkLimit work,
      TrendOutput trends) {
    this.specs = specs;
    this.commits = commits;
    this.memory = memory;
    this.work = work;
    this.trends = trends;
  }

  /**
   * Kafka Streams calls this again whenever it revives the task, so no cached signal path outlives
   * an aborted transaction.
   */
  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    close();
    this.context = context;
    sessions =
        new SessionStore(
            specs,
            context.getStateStore(FramingTopology.SESSIONS),
            new EpochStore(context.getStateStore(FramingTopology.EPOCHS)),
            memory,
            trends,
            context.currentSystemTimeMs());
    Duration signalMemory =
        context.appConfigs().get(FramingTopology.SIGNAL_MEMORY_CONFIG) instanceof Long millis
            ? Duration.ofMillis(millis)
            : TopicPlan.DEFAULT.signalMemory();
    context.schedule(
        EXPIRY_INTERVAL,
        PunctuationType.WALL_CLOCK_TIME,
        now -> sessions.expire(signalMemory, now));
  }

  @Override
  public void close() {
    resetWork();
    if (sessions != null) {
      sessions.close();
    }
  }

  /**
   * Kafka's own exceptions pass through, since it recovers from them by aborting the transaction.
   */
  @Override
  public void process(Record<String, byte[]> record) {
    try {
      Chunk chunk = Topic.CHUNKS.codec().decode(record.value());
      if (!chunk.getSession().getBed().equals(record.key())) {
        throw new InvalidInputException("the record's key is not its session's bed");
      }
      requireShortTexts(chunk);
      frameOrEnd(chunk, record);
    } catch (RuntimeException e) {
      if (e instanceof KafkaException && !(e instanceof SerializationException)) {
        throw e;
      }
      reject(record, e);
    }
  }

  /** A last chunk ends its session even if its channels or samples cannot be used. */
  private void frameOrEnd(Chunk chunk, Record<String, byte[]> input) {
    try {
      frame(chunk, input);
    } catch (InvalidInputException e) {
      if (chunk.getLast()) {
        Frame end = new Frame(chunk.getSession(), 0L, Map.of(), true, null);
        forward(Topic.FRAMES.codec().encode(end), input);
      }
      throw e;
    }
  }

  private void frame(Chunk chunk, Record<String, byte[]> input) {
    SessionRef session = chunk.getSession();
    SignalFormat format = new SignalFormat(chunk.getChannels(), chunk.getRateHz());
    Samples samples = new Samples(chunk.getFirstSample(), Microvolts.unpack(chunk));
    boolean ended = sessions.hasEnded(session.getId());
    // A source that goes on after its last chunk still has a patient, so later samples count.
    Optional<SignalPath> open =
        ended && !(Sessions.isRealTime(session) && samples.length() > 0)
            ? Optional.empty()
            : sessions
                .find(session, format, context.currentSystemTimeMs())
                .filter(path -> !ended || samples.end() > path.nextSample());
    if (open.isEmpty()) {
      if (chunk.getLast()) {
        return;
      }
      throw new InvalidInputException("out of order: the session has ended");
    }
    SignalPath path = open.get();
    if (!chunk.getLast() && path.isOvertaken(samples)) {
      throw new InvalidInputException(
          "out of order: samples %s to %s came after later ones, and a gap has been reported"
              .formatted(samples.first(), samples.end() - 1));
    }
    frameInBlocks(session, path, samples, input);
    if (chunk.getLast()) {
      sessions.end(session.getId(), path, context.currentSystemTimeMs());
      Frame end =
          new Frame(session, (long) (samples.end() / format.rateHz()), Map.of(), true, null);
      forward(Topic.FRAMES.codec().encode(end), input);
    }
  }

  private void frameInBlocks(
      SessionRef session, SignalPath path, Samples samples, Record<String, byte[]> input) {
    long length = (long) (Sessions.CHUNK_SECONDS * path.format().rateHz());
    long first = Math.max(samples.first(), path.nextSample());
    for (long from = first; from < samples.end(); from += length) {
      Samples block = samples.slice(from, Math.min(samples.end(), from + length));
      if (from == first) {
        frameBlock(session, path, block, input);
      } else if (!withinWorkLimit(() -> frameBlock(session, path, block, input))) {
        reject(
            input,
            new InvalidInputException(
                "it takes too long to frame, so samples %s to %s are left out; send at most %s s at a time"
                    .formatted(from, samples.end() - 1, Sessions.CHUNK_SECONDS)));
        return;
      }
    }
  }

  private void frameBlock(
      SessionRef session, SignalPath path, Samples samples, Record<String, byte[]> input) {
    try {
      FramedBlock block = FramedBlock.of(session, path, samples, trends);
      sessions.save(session.getId(), path, block, context.currentSystemTimeMs());
      block.frames().forEach(frame -> forward(frame, input));
    } catch (RuntimeException e) {
      sessions.revert(session.getId());
      throw e;
    }
  }

  /** Kafka Streams punctuates between a run of records and the commit that follows it. */
  private boolean withinWorkLimit(Runnable framing) {
    if (workReset == null) {
      workReset =
          context.schedule(
              Duration.ofMillis(1), PunctuationType.WALL_CLOCK_TIME, now -> resetWork());
    }
    return work.tryRun(framing);
  }

  private void resetWork() {
    if (workReset != null) {
      workReset.cancel();
      workReset = null;
      work.reset();
    }
  }

  private void forward(byte[] frame, Record<String, byte[]> input) {
    context.forward(
        new Record<>(
            input.key(),
            frame,
            context.currentSystemTimeMs(),
            Stamps.after(input.headers(), input.timestamp())),
        FramingTopology.FRAMES);
    if (commits.isDue(context.currentSystemTimeMs(), input.timestamp())) {
      context.commit();
    }
  }

  private void reject(Record<String, byte[]> input, RuntimeException cause) {
    context.forward(
        new Record<>(
            Topic.deadLetterKey(input.key()),
            Topic.DEAD_LETTERS.codec().encode(Topic.CHUNKS.deadLetter(input.value(), cause)),
            context.currentSystemTimeMs()),
        FramingTopology.DEAD_LETTERS);
  }

  private static void requireShortTexts(Chunk chunk) {
    long length =
        Sessions.textLength(chunk.getSession())
            + chunk.getChannels().stream().mapToLong(String::length).sum();
    if (length > Sessions.MAX_TEXT_LENGTH) {
      throw new InvalidInputException(
          "its labels and names have %s characters, and the limit is %s"
              .formatted(length, Sessions.MAX_TEXT_LENGTH));
    }
  }
}
