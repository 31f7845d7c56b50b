package io.ictus.ingest;

import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Optional;

/**
 * Holds a source back while too many of its windows wait to be scored, so that a fast replay cannot
 * queue up in front of live beds. One thread reads it; any other may report scores.
 */
public final class ThrottledSource implements EegSource {
  private static final int MAX_WINDOWS_IN_FLIGHT = 128;

  private final EegSource source;
  private long stretchStart;
  private long stretchEnd;
  private long earlierWindows;
  private long scored;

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
    notifyAll();
  }

  public synchronized long scored() {
    return scored;
  }

  public synchronized boolean isFull() {
    return earlierWindows + stretchWindows() - scored >= MAX_WINDOWS_IN_FLIGHT;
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
