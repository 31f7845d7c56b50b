package io.ictus.stream;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts the heap that sessions take. All tasks of a topology share one instance, and may call it
 * from any thread.
 */
final class MemoryLimit {
  private final long limitBytes;
  private final AtomicLong usedBytes = new AtomicLong();

  MemoryLimit(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  /** Counts more bytes, or fewer if the number is negative. */
  void add(long bytes) {
    usedBytes.addAndGet(bytes);
  }

  boolean hasRoomFor(long bytes) {
    return usedBytes.get() + bytes <= limitBytes;
  }

  /** Whether silent sessions should make room, which a session of another task may need. */
  boolean isNearlyReached() {
    return !hasRoomFor(limitBytes / 4);
  }

  long megabytes() {
    return limitBytes / 1_000_000;
  }
}
