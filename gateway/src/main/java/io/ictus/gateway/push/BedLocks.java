package io.ictus.gateway.push;

import java.util.HashSet;
import java.util.Set;

/** Lets one thread at a time open or close a bed's spool. The locks are not reentrant. */
final class BedLocks {
  interface Lock extends AutoCloseable {
    @Override
    void close();
  }

  private final Set<String> locked = new HashSet<>();

  /** Waits for the bed. An interruption is kept for later, since the wait is short. */
  synchronized Lock lock(String bed) {
    boolean interrupted = false;
    while (!locked.add(bed)) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return () -> unlock(bed);
  }

  private synchronized void unlock(String bed) {
    locked.remove(bed);
    notifyAll();
  }
}
