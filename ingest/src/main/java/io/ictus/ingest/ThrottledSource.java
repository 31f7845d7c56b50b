package io.ictus.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.TopicReader.Stored;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * Holds a source back while too many of its windows wait to be scored, so that a fast replay cannot
 * queue up in front of live beds. While those are scored late, it allows fewer. One thread reads
 * it; any other may report scores.
 */
@API(status = INTERNAL)
public final class ThrottledSource implements EegSource {
  private static final int MAX_WINDOWS_IN_FLIGHT = 128;

  /** Not none: a slow replay is better than one that is given up as stalled. */
  private static final int MIN_WINDOWS_IN_FLIGHT = 4;

  private static final int LATE_MILLIS = 200;

  private final EegSource source;
  private long stretchStart;
  private long stretchEnd;
  private long earlierWindows;
  private long scored;
  private long scoredAtLastLiveScore;
  private int limit = MAX_WINDOWS_IN_FLIGHT;

  public ThrottledSource(EegSource source) {
    this.source = source;
  }

  @Override
  public SignalFormat format() {
    return source.format();
  }

  @Override
  public Origin origin() {
    return source.origin();
  }

  @Override
  public Optional<Samples> read() throws IOException {
    awaitRoom();
    Optional<Samples> block = source.read();
    block.ifPresent(this::count);
    return block;
  }

  public synchronized void windowScored() {
    scored++;
    // The live beds may have gone.
    if (scored - scoredAtLastLiveScore > MAX_WINDOWS_IN_FLIGHT) {
      limit = Math.min(MAX_WINDOWS_IN_FLIGHT, limit + 1);
    }
    notifyAll();
  }

  /** Takes note of any session's score, to see how the real-time ones fare. */
  public synchronized void observe(Stored<Score> stored) {
    Score score = stored.value();
    if (score != null && Sessions.isRealTime(score.getSession())) {
      boolean late =
          Stamps.of(stored.headers())
              .filter(stamps -> stored.timestampMillis() - stamps.publishedMillis() > LATE_MILLIS)
              .isPresent();
      limit =
          late
              ? Math.max(MIN_WINDOWS_IN_FLIGHT, limit * 3 / 4)
              : Math.min(MAX_WINDOWS_IN_FLIGHT, limit + 1);
      scoredAtLastLiveScore = scored;
      notifyAll();
    }
  }

  public synchronized long scored() {
    return scored;
  }

  public synchronized boolean isFull() {
    return earlierWindows + stretchWindows() - scored >= limit;
  }

  private synchronized void awaitRoom() throws IOException {
    try {
      while (isFull()) {
        wait();
      }
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
  }

  private synchronized void count(Samples block) {
    if (block.first() > stretchEnd) {
      earlierWindows += stretchWindows();
      stretchStart = block.first();
    }
    stretchEnd = block.end();
  }

  /** Never too many, whatever the stretch's ends: a window that is awaited must come. */
  private long stretchWindows() {
    return Math.max(0, (long) ((stretchEnd - stretchStart) / format().rateHz()) - 1);
  }
}
