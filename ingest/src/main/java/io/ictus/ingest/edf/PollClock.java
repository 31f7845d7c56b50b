package io.ictus.ingest.edf;

import java.io.IOException;
import java.io.InterruptedIOException;

/** The time by which a recorder's files are polled. */
interface PollClock {
  PollClock SYSTEM =
      new PollClock() {
        @Override
        public double seconds() {
          return System.nanoTime() / 1e9;
        }

        @Override
        public void awaitNextPoll() throws IOException {
          try {
            Thread.sleep(100);
          } catch (InterruptedException e) {
            throw new InterruptedIOException();
          }
        }
      };

  /** Counts from an arbitrary moment, and never goes back. */
  double seconds();

  void awaitNextPoll() throws IOException;
}
