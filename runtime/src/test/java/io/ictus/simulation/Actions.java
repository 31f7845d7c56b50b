package io.ictus.simulation;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.simulation.BadRecords.Flaw;
import io.ictus.simulation.History.Fault;
import io.ictus.simulation.History.Span;
import io.ictus.simulation.Source.Kind;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;

/** Carries out actions on a ward, with details that it draws, and notes them in the history. */
final class Actions {
  /** After a longer step back of its clock, the service ends its process. */
  private static final long TOLERATED_STEP_BACK_MILLIS = 10_000;

  /** After a longer hang, a stage ends its process. */
  private static final long TOLERATED_HANG_MILLIS = 20_000;

  private static final long RESTART_MILLIS = 7000;
  private static final long NEW_THREAD_MILLIS = 2000;
  private static final long NOTICED_MILLIS = 40_000;
  private static final List<Long> DURATIONS =
      List.of(500L, 2000L, 3500L, 5000L, 10_000L, 15_000L, 25_000L, 40_000L);
  private static final List<Long> CLOCK_STEPS =
      List.of(1000L, 4000L, 10_000L, 200_000L, 3_600_000L, 86_400_000L, 864_000_000L);

  private final Simulation ward;
  private final Random random;
  private final History history;
  private final Time time;

  /**
   * A session that is forgotten during a pause may use an alert id again, so the drawn steps stay
   * short of that.
   */
  private long forwardMillisLeft = Cluster.SESSION_MEMORY.minusDays(1).toMillis();

  Actions(Simulation ward, Random random) {
    this.ward = ward;
    this.random = random;
    history = ward.history;
    time = ward.time;
  }

  void perform(Action action) {
    Bed bed = any(ward.beds);
    switch (action) {
      case RESTART -> start(bed, Kind.HEALTHY);
      case START_UNANNOUNCED -> start(bed, Kind.UNANNOUNCED);
      case START_NEVER_SENDING -> start(bed, Kind.NEVER_SENDING);
      case START_WITH_UNKNOWN_CHANNELS -> start(bed, Kind.UNKNOWN_CHANNELS);
      case START_WITH_NAN_SAMPLES -> start(bed, Kind.NAN_SAMPLES);
      case END_SESSION -> endSession(random.nextInt(4) == 0 ? any(ward.sources()) : latest(bed));
      case REPLAY, KILL_REPLAY -> replay(bed, action == Action.KILL_REPLAY);
      case KILL_STAGE -> kill(any(ward.stages), until());
      case REBALANCE_STAGE -> replaceThread(any(ward.stages));
      case HANG_STAGE -> hang(any(ward.stages));
      case STEP_SERVICE_CLOCK_FORWARD -> {
        long millis = Math.min(any(CLOCK_STEPS), forwardMillisLeft);
        forwardMillisLeft -= millis;
        stepServiceClock(millis);
      }
      case STEP_SERVICE_CLOCK_BACK -> stepServiceClock(-any(CLOCK_STEPS));
      case STEP_SOURCE_CLOCK_FORWARD -> stepClock(bed, any(CLOCK_STEPS));
      case STEP_SOURCE_CLOCK_BACK -> stepClock(bed, -any(CLOCK_STEPS));
      case RESEND -> resend(bed);
      case LOSE_LINK -> {
        bed.linkDownUntil = Math.max(bed.linkDownUntil, until());
        note(bed.name, bed.linkDownUntil, "the link is lost");
      }
      default -> {
        Optional<Source> source = bed.running();
        if (source.isEmpty() || !perform(action, source.get())) {
          return;
        }
      }
    }
    ward.count(action.name());
  }

  /** Steps the service's clock so far that it forgets every session that is not sending. */
  void letSessionsExpire() {
    stepServiceClock(Cluster.SESSION_MEMORY.plusDays(2).toMillis());
    ward.count("sessions expire");
  }

  /** Starts a live source. One that is running on the bed is ended first, or killed. */
  void start(Bed bed, Kind kind) {
    Optional<Source> old = bed.running();
    if (random.nextBoolean()) {
      old.ifPresent(Source::end);
    } else {
      old.ifPresent(source -> source.die(time.now));
    }
    if (!bed.sources.isEmpty() || kind != Kind.HEALTHY) {
      note(bed.name, time.now, "a new source: " + kind);
    }
    open(bed, Origin.LIVE, kind);
  }

  private boolean perform(Action action, Source source) {
    String bed = source.session().getBed();
    switch (action) {
      case PAUSE, PAUSE_WITH_LOST_SAMPLES -> pause(source, until(), action != Action.PAUSE);
      case END_SESSION_IN_A_PAUSE -> {
        pause(source, time.now + 6000 + any(DURATIONS) / 2, random.nextBoolean());
        ward.at(time.now + 6000, () -> endSession(source));
      }
      case DIE -> source.die(time.now);
      case END_CLEANLY -> source.end();
      case BAD_RECORD -> {
        Topic<?> topic = any(BadRecords.TOPICS);
        Flaw flaw = any(ward.flaws);
        Optional<String> written =
            new BadRecords(ward.logs, new Random(random.nextLong()))
                .write(topic, flaw, source.session());
        if (written.isEmpty()) {
          return false;
        }
        note(bed, time.now, written.get());
        if (needsNewSession(topic, flaw)) {
          restartLater(source);
        }
        ward.count(flaw.name());
        ward.count("BAD_RECORD on " + topic.name());
      }
      default -> throw new AssertionError(action);
    }
    return true;
  }

  /**
   * Nothing can tell these forged records from true ones, so a session is not required to recover
   * from them. Until its source is restarted, it still must not be silent.
   */
  private static boolean needsNewSession(Topic<?> topic, Flaw flaw) {
    return flaw == (topic.equals(Topic.SESSIONS) ? Flaw.STRAY_END : Flaw.FAR_AHEAD);
  }

  private void restartLater(Source source) {
    Bed bed = source.bed;
    ward.at(
        time.now + NOTICED_MILLIS,
        () -> {
          if (source.isRunning()) {
            new Actions(ward, new Random(time.now)).start(bed, Kind.HEALTHY);
          }
        });
  }

  private Source open(Bed bed, Origin origin, Kind kind) {
    long chunkMillis = any(List.of(250L, 500L, 1000L, 1000L, 2000L));
    double burstSeconds = (double) Math.max(chunkMillis / 1000, any(List.of(1, 1, 1, 2, 4)));
    String id = origin.name().toLowerCase(Locale.ROOT) + "-" + (history.sources.size() + 1);
    SessionRef session =
        new SessionRef(bed.name, id, origin, bed.wall(time.now), null, false, burstSeconds);
    Source source = new Source(bed, session, kind, chunkMillis, time.now);
    bed.sources.add(source);
    history.sources.add(source.sent);
    return source;
  }

  private void pause(Source source, long until, boolean losesSamples) {
    source.pause(until, losesSamples);
    String text = losesSamples ? " pauses and loses samples" : " pauses";
    note(source.session().getBed(), until, source.session().getId() + text);
  }

  private void resend(Bed bed) {
    int count = any(List.of(1, 5, 40));
    Source source = latest(bed);
    source.resend(count, ward.logs, time.now);
    note(bed.name, time.now, source.session().getId() + " resends " + count + " records");
  }

  private void endSession(Source source) {
    SessionRef session = source.session();
    ward.logs.send(
        Topic.SCORES.record(session.getBed(), Sessions.endMarker(session)), time.serviceWall());
    note(session.getBed(), time.now, "End session on " + session.getId());
  }

  /** A replay runs on a computer of its own, but may use the name of a monitored bed. */
  private void replay(Bed bed, boolean killed) {
    String name = random.nextBoolean() ? bed.name : "replays";
    Bed place = new Bed(name, new Patient(random.nextInt(Patient.SECONDS_BETWEEN_ONSETS)));
    ward.replays.add(place);
    Source source = open(place, Origin.REPLAY, Kind.HEALTHY);
    ward.at(until(), killed ? () -> source.die(time.now) : source::end);
  }

  private void hang(Stage stage) {
    long until = until();
    stage.hang(until);
    if (until - time.now > TOLERATED_HANG_MILLIS) {
      ward.at(time.now + TOLERATED_HANG_MILLIS, () -> stage.kill(until));
    }
    noteDown(stage, until, "hangs");
  }

  private void kill(Stage stage, long until) {
    stage.kill(until);
    noteDown(stage, until, "is killed");
  }

  private void noteDown(Stage stage, long until, String how) {
    if (stage.equals(ward.alerting)) {
      history.alertingDown.add(new Span(time.now, until));
    }
    note(History.WARD, until, stage.name + " " + how);
    ward.count(stage.name + " " + how);
  }

  private void replaceThread(Stage stage) {
    long until = time.now + NEW_THREAD_MILLIS;
    stage.replaceThread(until);
    noteDown(stage, until, "starts again from its last commit");
  }

  /** Kafka's clients stand still after a small step back, until the clock has caught up. */
  private void stepServiceClock(long millis) {
    time.serviceOffset += millis;
    note(History.WARD, time.now, "the service's clock steps by " + millis / 1000 + " s");
    for (Stage stage : ward.stages) {
      if (millis < -TOLERATED_STEP_BACK_MILLIS) {
        kill(stage, time.now + RESTART_MILLIS);
      } else if (millis < 0) {
        noteDown(stage, stage.delay(time.now, -millis), "waits for the clock");
      }
    }
  }

  private void stepClock(Bed bed, long millis) {
    bed.clockOffset += millis;
    note(bed.name, time.now, "the source's clock steps by " + millis / 1000 + " s");
  }

  private void note(String bed, long until, String text) {
    history.faults.add(new Fault(bed, new Span(time.now, Math.max(until, time.now + 1)), text));
  }

  private long until() {
    return time.now + any(DURATIONS);
  }

  private static Source latest(Bed bed) {
    return bed.sources.get(bed.sources.size() - 1);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
