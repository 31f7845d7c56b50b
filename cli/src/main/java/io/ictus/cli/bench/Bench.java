package io.ictus.cli.bench;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.kafka.Playback;
import io.ictus.ingest.Acquisition;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apiguardian.api.API;

/** One benchmark run against a service that has already started. */
@API(status = INTERNAL)
public final class Bench {
  static final String THREAD = "bench-";

  /** The run stops waiting for a backlog that has not shrunk for this long. */
  private static final int BACKLOG_TIMEOUT_SECONDS = 15;

  private static final int MEMORY_PEAKS = 10;

  /**
   * What to run.
   *
   * @param replay whether a recording is replayed at full speed beside the beds
   */
  public record Plan(int beds, int warmUpSeconds, int seconds, boolean replay) {}

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private final Plan plan;
  private final Pipeline pipeline;
  private final LoopedEeg loop = new LoopedEeg();
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<Exception> failure = new AtomicReference<>();
  private final AtomicLong replayed = new AtomicLong();
  private final List<Long> residentMegabytes = new ArrayList<>();
  private volatile boolean replaying = true;
  private int unhealthySeconds;

  public Bench(Plan plan, Pipeline pipeline) {
    this.plan = plan;
    this.pipeline = pipeline;
  }

  /**
   * Runs the benchmark. {@code progress} is told the share that is done, and may throw to cancel.
   */
  public Findings run(URI service, Scorer scorer, DoubleConsumer progress)
      throws IOException, InterruptedException, ExecutionException {
    try (Admin admin = pipeline.cluster().admin()) {
      Schedule schedule =
          new Schedule(plan.beds(), plan.warmUpSeconds(), plan.seconds(), System.nanoTime());
      ScoreWatch scores = new ScoreWatch(schedule);
      WebWatch web = new WebWatch(service, schedule);
      start("scores", () -> watch(scores));
      start("alerts", web::followAlerts);
      start("load", () -> LoadGenerator.publish(pipeline.cluster(), schedule, loop));
      Thread replay = start("replay", plan.replay() ? this::replay : () -> {});

      monitor(schedule, 1, plan.warmUpSeconds() + 1, web, progress);
      ResourceUsage before = ResourceUsage.now(admin);
      long workBefore = replayed.get() - scores.missing();
      long replayedBefore = replayed.get();
      residentMegabytes.clear();
      // This stops before the load ends, because a thread's CPU time can be read only while the
      // thread is alive.
      monitor(schedule, plan.warmUpSeconds() + 2, schedule.lastSecond(), web, progress);
      ResourceUsage used = ResourceUsage.now(admin).since(before);
      long work = replayed.get() - scores.missing() - workBefore;
      long replayedSeconds = replayed.get() - replayedBefore;

      replaying = false;
      awaitBacklog(scores, progress);
      replay.join();
      throwIfFailed();
      return new Findings(
          plan,
          scorer,
          scores.latencies().toJson(),
          web.alerts().toJson(),
          scores.missing(),
          unhealthySeconds,
          new Findings.Costs(used, work, BareInference.millis(scorer, loop)),
          replayedSeconds,
          peaks(residentMegabytes));
    } finally {
      threads.forEach(Thread::interrupt);
    }
  }

  private void monitor(Schedule schedule, int from, int to, WebWatch web, DoubleConsumer progress)
      throws IOException, InterruptedException {
    for (int second = from; second <= to; second++) {
      schedule.await(0, second);
      throwIfFailed();
      unhealthySeconds += web.isHealthy() ? 0 : 1;
      ResourceUsage.residentMegabytes().ifPresent(residentMegabytes::add);
      progress.accept((double) second / schedule.lastSecond());
    }
  }

  private void awaitBacklog(ScoreWatch scores, DoubleConsumer progress)
      throws InterruptedException {
    for (int idle = 0; scores.missing() > 0 && idle < BACKLOG_TIMEOUT_SECONDS; ) {
      long before = scores.missing();
      Thread.sleep(1000);
      throwIfFailed();
      progress.accept(Double.NaN);
      idle = scores.missing() < before ? 0 : idle + 1;
    }
  }

  private void watch(ScoreWatch scores) {
    try (TopicReader reader = new TopicReader(pipeline.cluster(), TopicReader.From.BEGINNING)) {
      reader.on(Topic.SCORES, score -> scores.accept(score, System.nanoTime()));
      while (!Thread.currentThread().isInterrupted()) {
        reader.poll();
      }
    }
  }

  private void replay() {
    SessionRef session = Acquisition.newSession("replay", Origin.SIMULATED, null);
    new Playback(new Acquisition(session, loop.source(() -> replaying)))
        .run(
            pipeline,
            Double.POSITIVE_INFINITY,
            alert -> {},
            seconds -> replayed.set((long) seconds));
  }

  private Thread start(String name, Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException | RuntimeException e) {
                failure.compareAndSet(null, e);
              }
            },
            THREAD + name);
    thread.setDaemon(true);
    thread.start();
    threads.add(thread);
    return thread;
  }

  private void throwIfFailed() {
    pipeline.throwIfFailed();
    Exception cause = failure.get();
    if (cause != null) {
      throw new IllegalStateException("the benchmark failed: " + cause, cause);
    }
  }

  /** Splits the values into equal parts, and returns the highest of each. */
  private static List<Long> peaks(List<Long> values) {
    int parts = Math.min(MEMORY_PEAKS, values.size());
    return IntStream.range(0, parts)
        .mapToObj(
            p ->
                Collections.max(
                    values.subList(p * values.size() / parts, (p + 1) * values.size() / parts)))
        .toList();
  }
}
