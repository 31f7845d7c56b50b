package io.ictus.simulation;

import io.ictus.model.Ward;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Session;
import io.ictus.simulation.BadRecords.Flaw;
import io.ictus.simulation.History.Seen;
import io.ictus.stream.FramingTopology;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.streams.Topology;

/**
 * One run of a small ward in virtual time. Actions are drawn for a while, then every bed gets a
 * healthy source, and the ward is left alone until it must have recovered. The seed decides
 * everything.
 */
final class Simulation {
  static final int SECONDS = 335;

  /** No action starts after this, and none lasts over 40 s. */
  private static final long LAST_ACTION_MILLIS = 150_000;

  private static final long SETTLED_MILLIS = 200_000;
  private static final int BEDS = 2;

  final Time time = new Time();
  final Logs logs = new Logs();
  final History history = new History();
  final List<Bed> beds = new ArrayList<>();
  final List<Bed> replays = new ArrayList<>();
  final List<Flaw> flaws;
  final Stage alerting;
  final List<Stage> stages;

  /** How often each thing happened, by its name. */
  final Map<String, Integer> counts = new TreeMap<>();

  /** The stages that threw, and why. */
  final List<String> failures = new ArrayList<>();

  private final GatewayView gateway = new GatewayView(logs);
  private final Random random;
  private final Map<Long, List<Runnable>> agenda = new TreeMap<>();

  Simulation(long seed, Ward ward, Path folder) {
    random = new Random(new SplittableRandom(seed).nextLong());
    flaws = someOf(Flaw.values());
    Stage framing =
        new TopologyStage("framing", Topic.CHUNKS, logs, time, folder) {
          @Override
          Topology topology() {
            return FramingTopology.build(ward.frames());
          }
        };
    alerting = new AlertingStage(ward, logs, time, folder);
    stages = List.of(framing, new ScoringStage(ward, logs, time), alerting);
    for (int number = 1; number <= BEDS; number++) {
      Bed bed =
          new Bed("bed-" + number, new Patient(random.nextInt(Patient.SECONDS_BETWEEN_ONSETS)));
      beds.add(bed);
      bed.patient
          .seizures()
          .forEach(one -> history.seizures.add(new History.Seizure(bed.name, one)));
    }
    Actions actions = new Actions(this, random);
    plan(actions);
    new StayChanges(this, gateway.ward, new Random(seed)).plan(LAST_ACTION_MILLIS);
    if (seed % 3 == 1) {
      at(SETTLED_MILLIS, actions::letSessionsExpire);
    }
  }

  void run() {
    Logs.Reader<Alert> alerts = logs.fromStart(Topic.ALERTS);
    Logs.Reader<Session> sessions = logs.fromStart(Topic.SESSIONS);
    try {
      for (; time.now < 1000L * SECONDS && failures.isEmpty(); time.now += Time.TICK_MILLIS) {
        agenda.getOrDefault(time.now, List.of()).forEach(Runnable::run);
        sources().forEach(source -> source.tick(logs, time.now));
        stages.forEach(this::tick);
        gateway.follow();
        alerts.read((entry, alert) -> history.alerts.add(new Seen<>(time.now, alert)));
        sessions.read(
            (entry, session) -> {
              if (session.getRef().getId().equals(entry.key())) {
                history.sessions.add(new Seen<>(time.now, session));
              }
            },
            id -> history.deletions.add(new Seen<>(time.now, id)));
      }
      history.endMillis = time.now;
    } finally {
      stages.forEach(stage -> stage.kill(History.NEVER));
    }
  }

  /** What the ward page gets wrong about a bed at the end of the run. */
  Optional<String> pageErrorAbout(Bed bed) {
    return bed.running()
        .flatMap(source -> gateway.errorAbout(source.session(), time.serviceWall()));
  }

  List<Source> sources() {
    return Stream.concat(beds.stream(), replays.stream())
        .flatMap(bed -> bed.sources.stream())
        .toList();
  }

  /** Does something at a later tick. */
  void at(long millis, Runnable task) {
    agenda.computeIfAbsent(millis, unused -> new ArrayList<>()).add(task);
  }

  void count(String name) {
    counts.merge(name, 1, Integer::sum);
  }

  /**
   * A run draws from only some of the actions and flaws, so that one kind does not always hide the
   * effect of another. Half of its actions closely follow the one before.
   */
  private void plan(Actions actions) {
    List<Action> choices = new ArrayList<>(someOf(Action.values()));
    if (random.nextInt(3) > 0) {
      choices.addAll(List.of(Action.BAD_RECORD, Action.BAD_RECORD, Action.BAD_RECORD));
    }
    beds.forEach(bed -> at(0, () -> actions.start(bed, Source.Kind.HEALTHY)));
    int longestTicks = random.nextInt(20, 160);
    long millis = Time.TICK_MILLIS * random.nextInt(1, longestTicks);
    while (millis < LAST_ACTION_MILLIS) {
      Action action = choices.get(random.nextInt(choices.size()));
      at(millis, () -> actions.perform(action));
      millis += Time.TICK_MILLIS * random.nextInt(random.nextBoolean() ? 12 : longestTicks);
    }
    for (Bed bed : beds) {
      at(
          LAST_ACTION_MILLIS + Time.TICK_MILLIS * random.nextInt(160),
          () -> {
            if (bed.running().filter(source -> source.sent.usable).isEmpty()) {
              actions.start(bed, Source.Kind.HEALTHY);
            }
          });
    }
  }

  /** A stage that throws would meet the same record after every restart, so the run ends. */
  private void tick(Stage stage) {
    try {
      stage.tick(time.now);
    } catch (RuntimeException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      failures.add(
          "%s stopped: %.300s at %s".formatted(stage.name, cause, cause.getStackTrace()[0]));
    }
  }

  private <T> List<T> someOf(T[] all) {
    double share = random.nextDouble(0.15, 1);
    List<T> some = Stream.of(all).filter(unused -> random.nextDouble() < share).toList();
    return some.isEmpty() ? List.of(all) : some;
  }
}
