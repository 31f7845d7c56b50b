package io.ictus.gateway.archive;

import io.ictus.gateway.state.SessionView;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.event.Chunk;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * Passes on the samples of a session's chunks that lie in a span, without repeats and without the
 * chunks that framing refused.
 */
final class ChunkSamples implements Readers.Visitor<Chunk> {
  private final SessionView session;
  private final long fromSecond;
  private final long toSecond;
  private final Archive.SampleSink sink;
  private @Nullable SignalFormat sessionFormat;
  private long next;

  ChunkSamples(SessionView session, long fromSecond, long toSecond, Archive.SampleSink sink) {
    this.session = session;
    this.fromSecond = fromSecond;
    this.toSecond = toSecond;
    this.sink = sink;
  }

  @Override
  public boolean visit(Chunk chunk) throws IOException {
    SignalFormat format;
    Samples block;
    try {
      format = new SignalFormat(chunk.getChannels(), chunk.getRateHz());
      block = new Samples(chunk.getFirstSample(), Microvolts.unpack(chunk));
    } catch (InvalidInputException | SerializationException e) {
      return true;
    }
    if (sessionFormat != null && !sessionFormat.equals(format)) {
      return true;
    }
    sessionFormat = format;
    long limit = (long) Math.ceil(toSecond * format.rateHz());
    long from = Math.max(Math.max(next, block.first()), (long) (fromSecond * format.rateHz()));
    long to = Math.min(block.end(), limit);
    if (from < to) {
      sink.accept(format, block.slice(from, to));
      next = to;
    }
    // More chunks follow a last one if the session was opened again.
    return block.end() < limit
        && !(chunk.getLast() && block.end() / format.rateHz() + 1 > session.seconds());
  }
}
