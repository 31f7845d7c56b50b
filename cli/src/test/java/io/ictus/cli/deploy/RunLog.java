package io.ictus.cli.deploy;

import static java.util.stream.Collectors.groupingBy;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertPhase;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Runs the threads of an endurance run, and keeps what they sent and saw. It is thread-safe. */
final class RunLog {
  interface Step {
    void run() throws Exception;
  }

  final Queue<Alert> alerts = new ConcurrentLinkedQueue<>();
  private final Map<String, BitSet> sent = new TreeMap<>();
  private final Map<String, String> histories = new TreeMap<>();
  private final Map<String, Integer> counts = new TreeMap<>();
  private final List<Thread> threads = new ArrayList<>();
  private final CountDownLatch over = new CountDownLatch(1);

  /**
   * Repeats a step until the run is over. A step that fails is counted, and the next one follows.
   */
  void repeat(String name, Step step) {
    Thread thread =
        new Thread(
            () -> {
              for (long pause = 0; rest(pause); ) {
                pause = attempt(name, step) ? 0 : 3000;
              }
            },
            name);
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  boolean attempt(String name, Step step) {
    try {
      step.run();
      return true;
    } catch (Exception | AssertionError e) {
      count(name + " failed with " + e.getClass().getSimpleName());
      System.out.printf("%tT %s: %.300s%n", LocalTime.now(ZoneOffset.UTC), name, e);
      return false;
    }
  }

  /** Waits, and returns false as soon as the run is over. */
  boolean rest(long millis) {
    try {
      return !over.await(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  void finish(Duration patience) throws InterruptedException {
    over.countDown();
    long deadline = System.nanoTime() + patience.toNanos();
    for (Thread thread : threads) {
      TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
    }
  }

  synchronized void count(String event) {
    counts.merge(event, 1, Integer::sum);
  }

  synchronized Map<String, Integer> counts() {
    return new TreeMap<>(counts);
  }

  /** Adds to the history with which a session's missed seizures are reported. */
  synchronized void note(String session, String event) {
    histories.merge(session, event, (earlier, later) -> earlier + ", " + later);
  }

  synchronized int sessions() {
    return histories.size();
  }

  /** Records that a session's seconds from {@code from} until {@code to} have been accepted. */
  synchronized void sent(String session, int from, int to) {
    sent.computeIfAbsent(session, unused -> new BitSet()).set(from, to);
  }

  synchronized long wholeSeizures() {
    return sent.values().stream().flatMapToInt(LoopedPatient::wholeSeizures).count();
  }

  synchronized List<String> missedSeizures() {
    Map<String, List<Alert>> bySession =
        alerts.stream().collect(groupingBy(alert -> alert.getSession().getId()));
    List<String> missed = new ArrayList<>();
    sent.forEach(
        (session, seconds) ->
            LoopedPatient.wholeSeizures(seconds)
                .filter(
                    at -> !LoopedPatient.isAlerted(at, bySession.getOrDefault(session, List.of())))
                .forEach(
                    at ->
                        missed.add(
                            "%s at %s s (%s)".formatted(session, at, histories.get(session)))));
    return missed;
  }

  /** An alert is raised once and cleared once, and has at most one update for each second. */
  Collection<String> doubledSteps() {
    Map<String, List<Alert>> steps =
        alerts.stream()
            .collect(
                groupingBy(
                    alert ->
                        "%s %s %s"
                            .formatted(
                                alert.getId(),
                                alert.getPhase(),
                                alert.getPhase() == AlertPhase.UPDATED
                                    ? alert.getAtSeconds()
                                    : "")));
    steps.values().removeIf(same -> same.size() == 1);
    return steps.keySet();
  }
}
