package io.ictus.cli.kafka;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Gateway;
import io.ictus.model.Ward;
import io.ictus.model.server.ModelServer;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.ReviewRetention;
import io.ictus.schemas.TopicPlan;
import io.ictus.schemas.TrendWriter;
import io.ictus.stream.FramingTopology;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A Kafka cluster with Ictus's topics, and whichever stages this process runs on it. */
@API(status = INTERNAL)
public final class Pipeline implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
  private static final Duration READY_TIMEOUT = Duration.ofMinutes(5);
  private static final Duration HURRIED_CLOSE = Duration.ofSeconds(2);

  private final Cluster cluster;
  private final TopicPlan plan;
  private final ClockWatch clock = new ClockWatch(System::currentTimeMillis, System::nanoTime);
  private @Nullable EmbeddedBroker broker;
  private final Deque<AutoCloseable> owned = new ConcurrentLinkedDeque<>();
  private final List<SupervisedStage> stages = new CopyOnWriteArrayList<>();

  private Pipeline(Cluster cluster, TopicPlan plan) {
    this.plan = plan;
    this.cluster = cluster;
  }

  /** Joins a running cluster, and creates the topics that it lacks. */
  public static Pipeline connect(Cluster cluster) throws InterruptedException {
    return connect(cluster, TopicPlan.DEFAULT);
  }

  /** Also brings the topics in line with a plan. */
  public static Pipeline connect(Cluster cluster, TopicPlan wanted) throws InterruptedException {
    try (Admin admin = cluster.admin()) {
      return new Pipeline(cluster, wanted.applyTo(admin));
    } catch (ExecutionException | KafkaException e) {
      throw unusable(cluster, e);
    }
  }

  /** Starts an embedded broker, which stops when the pipeline is closed. */
  public static Pipeline embed(DataFolder folder, int port)
      throws IOException, InterruptedException {
    return embed(folder, port, TopicPlan.DEFAULT);
  }

  public static Pipeline embed(DataFolder folder, int port, TopicPlan wanted)
      throws IOException, InterruptedException {
    EmbeddedBroker broker = new EmbeddedBroker(folder.kafka(), port);
    try {
      Pipeline pipeline = connect(broker.cluster(), wanted);
      pipeline.broker = broker;
      pipeline.owned.push(broker);
      return pipeline;
    } catch (InterruptedException | RuntimeException e) {
      broker.close();
      throw e;
    }
  }

  /** Returns the partitions, replicas and retentions that the topics now have. */
  public TopicPlan plan() {
    return plan;
  }

  /** Stores how much is kept for review, and returns what then holds. */
  public ReviewRetention keep(ReviewRetention wanted) throws InterruptedException {
    try (Admin admin = cluster.admin()) {
      return wanted.applyTo(admin, plan);
    } catch (ExecutionException | KafkaException e) {
      throw unusable(cluster, e);
    }
  }

  /** Says which cluster a client's failure was about. */
  public static KafkaException unusable(Cluster cluster, Exception cause) {
    return new KafkaException(
        "cannot use Kafka at " + cluster.bootstrap() + ": " + rootMessage(cause), cause);
  }

  public Cluster cluster() {
    return cluster;
  }

  /** Starts framing, scoring and alerting, and waits until they are ready. */
  public void run(Ward ward, DataFolder folder, BooleanSupplier stopRequested)
      throws InterruptedException {
    start(List.of(Role.STREAM_PROCESSOR, Role.MODEL_SERVER), ward, folder);
    awaitReady(stopRequested);
  }

  /**
   * Starts the stream processor and the model server, if the roles include them. The ward must
   * outlive the pipeline.
   */
  public void start(Collection<Role> roles, Ward ward, DataFolder folder) {

    if (!roles.contains(Role.STREAM_PROCESSOR) && !roles.contains(Role.MODEL_SERVER)) {
      return;
    }
    TrendWriter trends = new TrendWriter(cluster);
    owned.push(trends);
    TopologySettings settings = new TopologySettings(cluster, plan, folder);
    if (roles.contains(Role.STREAM_PROCESSOR)) {
      adopt(
          new StreamsStage(
              cluster, FramingTopology.build(ward.frames(), trends::write), settings.framing()));
    }
    if (roles.contains(Role.MODEL_SERVER)) {
      adopt(new ScoringStage(new ModelServer(cluster, ward, trends::write)));
      adopt(
          AlertingStage.start(
              cluster, requireNonNull(plan.partitions()), ward, settings.alerting()));
    }
  }

  /** Takes over a running gateway. */
  public void add(Gateway gateway) {
    adopt(new GatewayStage(gateway));
  }

  public void awaitReady(BooleanSupplier stopRequested) throws InterruptedException {
    long start = System.nanoTime();
    while (readiness().containsValue(false)) {
      throwIfFailed();
      if (stopRequested.getAsBoolean()) {
        throw new CancellationException();
      }
      if (System.nanoTime() - start > READY_TIMEOUT.toNanos()) {
        throw new IllegalStateException("not every stage became ready: " + readiness());
      }
      Thread.sleep(20);
    }
  }

  /** Whether each stage in this process is ready, by name. Any thread may ask. */
  public Map<String, Boolean> readiness() {
    return new TreeMap<>(
        stages.stream().collect(Collectors.toMap(SupervisedStage::name, SupervisedStage::isReady)));
  }

  /**
   * Throws if a stage has failed or hung, the clock was set back, or the disk is nearly full. The
   * caller must then stop, or unwatched beds would seem free of seizures.
   */
  public void throwIfFailed() {
    if (broker != null) {
      broker.requireDiskSpace();
    }
    // The clock is read even without stages, or many small steps would count as one at the close.
    if (clock.wasSetBack() && !stages.isEmpty()) {
      clock.throwIfSetBack();
    }
    for (SupervisedStage stage : stages) {
      stage
          .failure()
          .ifPresent(
              cause -> {
                throw new IllegalStateException(
                    stage.name() + " failed: " + rootMessage(cause), cause);
              });
    }
  }

  /** After the clock was set back, Kafka would take as long to close, and is left running. */
  @Override
  public void close() {
    if (!owned.isEmpty() && clock.wasSetBack()) {
      tryClose(() -> Closing.within(HURRIED_CLOSE, "Kafka", this::closeOwned));
    } else {
      closeOwned();
    }
  }

  private void closeOwned() {
    for (AutoCloseable part = owned.poll(); part != null; part = owned.poll()) {
      tryClose(part);
    }
  }

  private static void tryClose(AutoCloseable part) {
    try {
      part.close();
    } catch (Exception e) {
      LOG.warn("a part of the pipeline did not stop cleanly: {}", rootMessage(e));
    }
  }

  private void adopt(Stage stage) {
    SupervisedStage supervised = new SupervisedStage(stage, System::nanoTime);
    stages.add(supervised);
    owned.push(supervised);
  }

  static String rootMessage(Throwable error) {
    return error.getCause() != null
        ? rootMessage(error.getCause())
        : Objects.requireNonNullElse(error.getMessage(), error.toString());
  }
}
