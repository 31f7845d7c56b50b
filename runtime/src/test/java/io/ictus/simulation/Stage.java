package io.ictus.simulation;

/**
 * A stage of the service. Its working thread can hang or be replaced, and its process can be
 * killed. What it has committed outlives both.
 */
abstract class Stage {
  final String name;
  private long idleUntil;
  private boolean hasProcess;
  private boolean hasThread;

  Stage(String name) {
    this.name = name;
  }

  /** Makes anew what the process keeps outside its working thread. */
  void startProcess() {}

  /** Does the work of the process's other threads, which go on while the working one does not. */
  void listen() {}

  /** Starts from what was committed. */
  abstract void startThread();

  /** Commits the work of earlier ticks if that is due, and works off its input. */
  abstract void work();

  /** Drops what the working thread has not committed. */
  void dropThread() {}

  final void hang(long until) {
    idleUntil = Math.max(idleUntil, until);
  }

  /** Adds to the time for which it does no work, and returns when that ends. */
  final long delay(long now, long millis) {
    idleUntil = Math.max(idleUntil, now) + millis;
    return idleUntil;
  }

  final void replaceThread(long until) {
    hang(until);
    if (hasThread) {
      hasThread = false;
      dropThread();
    }
  }

  final void kill(long until) {
    replaceThread(until);
    hasProcess = false;
  }

  final void tick(long now) {
    boolean works = now >= idleUntil;
    if (works && !hasProcess) {
      startProcess();
      hasProcess = true;
    }
    if (works && !hasThread) {
      startThread();
      hasThread = true;
    }
    if (hasProcess) {
      listen();
    }
    if (works) {
      work();
    }
  }
}
