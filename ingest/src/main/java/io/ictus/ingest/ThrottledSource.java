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
 * Blocks reading while too many of a source's windows wait to be scored, so that a fast replay
 * cannot delay live beds. The limit shrinks while live beds are being scored late. One thread reads
 * the source; any other may report scores.
 */
@API(status = INTERNAL)
public final class ThrottledSource implements EegSource {
  private static final int MAX_WINDOWS_IN_FLIGHT = 128;

  /** This is above zero because a replay that made no progress would be aborted as stalled. */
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
    // No live bed has been scored for a while, so let the limit recover without one.
    if (scored - scoredAtLastLiveScore > MAX_WINDOWS_IN_FLIGHT) {
      limit = Math.min(MAX_WINDOWS_IN_FLIGHT, limit + 1);
    }
    notifyAll();
  }

  /**
   * Adjusts the limit by how late a real-time session's score is. Ignores other sessions' scores.
   */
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

  /**
   * A lower bound on the windows that the samples since the last gap yield. An overestimate would
   * make {@link #read} wait for a score that never comes.
   */
  private long stretchWindows() {
    return Math.max(0, (long) ((stretchEnd - stretchStart) / format().rateHz()) - 1);
  }
}
