package io.ictus.gateway.archive;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;

/** The seizures whose signal may still have to be copied. Any thread may use it. */
final class KeepingQueue {
  private final int maxTasks;

  /** By the alert or review that they are for, in the order in which they are worked on. */
  private final Map<String, KeepingTask> tasks = new LinkedHashMap<>();

  KeepingQueue(int maxTasks) {
    this.maxTasks = maxTasks;
  }

  /**
   * Replaces a subject's task if its times have changed. A full queue drops its oldest seizures,
   * which need not have come first, since a start reads one partition of alerts after another.
   */
  synchronized void add(String subject, KeepingTask task) {
    tasks.merge(subject, task, (before, now) -> before.span().equals(now.span()) ? before : now);
    if (tasks.size() > maxTasks) {
      // Dropping a tenth at once makes the sorting rare.
      tasks.entrySet().stream()
          .sorted(Comparator.comparingLong(entry -> entry.getValue().millis()))
          .limit(1 + maxTasks / 10)
          .map(Map.Entry::getKey)
          .toList()
          .forEach(tasks::remove);
    }
    notifyAll();
  }

  synchronized void awaitTask() throws InterruptedException {
    while (tasks.isEmpty()) {
      wait();
    }
  }

  synchronized Map<String, KeepingTask> snapshot() {
    return new LinkedHashMap<>(tasks);
  }

  /** Does nothing if the task has been replaced. */
  synchronized void remove(String subject, KeepingTask task) {
    tasks.remove(subject, task);
  }

  /** Moves a task to the end, so that one which keeps failing holds up no other. */
  synchronized void postpone(String subject) {
    KeepingTask task = tasks.remove(subject);
    if (task != null) {
      tasks.put(subject, task);
    }
  }
}
