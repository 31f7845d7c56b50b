package io.ictus.cli.deploy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/**
 * The seeded comings and goings of one bed's sources. Each call of {@link #stay} is one session.
 */
final class BedPlan {
  interface Opener {
    LiveSource open(LoopedPatient patient) throws Exception;
  }

  enum Course {
    ENDS,
    DIES,
    DIES_AND_IS_ENDED,
    PAUSES,
    PAUSES_WITH_A_GAP,
    IS_ENDED_WHILE_PAUSED
  }

  private final String name;
  private final Opener opener;
  private final List<LoopedPatient> patients;
  private final Random random;
  private final Web web;
  private final RunLog log;
  private final List<Course> round = new ArrayList<>();

  BedPlan(
      String name, Opener opener, List<LoopedPatient> patients, long seed, Web web, RunLog log) {
    this.name = name;
    this.opener = opener;
    this.patients = patients;
    this.web = web;
    this.log = log;
    random = new Random(seed);
  }

  /** Sends seconds at the clock's pace. Returns false if the session or the run ends first. */
  static boolean play(LiveSource source, int from, int to, RunLog log) throws Exception {
    long start = System.nanoTime();
    for (int second = from; second < to; second++) {
      long elapsed = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
      if (!log.rest(1000L * (second - from) - elapsed) || !source.send(second)) {
        return false;
      }
    }
    return true;
  }

  /** Puts a course first, so that even the shortest run has it. */
  void beginWith(Course course) {
    round.add(0, course);
  }

  void stay() throws Exception {
    if (round.isEmpty()) {
      Collections.addAll(round, Course.values());
      Collections.shuffle(round, random);
    }
    Course course = round.remove(0);
    int first = 5 + random.nextInt(90);
    int pause = 8 + random.nextInt(15);
    int rest = 30 + random.nextInt(110);
    try (LiveSource source = opener.open(patients.get(random.nextInt(patients.size())))) {
      log.count("stay: " + course);
      log.note(source.session(), name + " " + course + " after " + first + " s");
      if (!play(source, 0, first, log)) {
        return;
      }
      boolean gap = course == Course.PAUSES_WITH_A_GAP && source.allowsGaps();
      int next = gap ? first + pause : first;
      switch (course) {
        case PAUSES, PAUSES_WITH_A_GAP -> log.rest(1000L * pause);
        case IS_ENDED_WHILE_PAUSED -> endOnThePage(source.session(), pause);
        default -> {}
      }
      if (!play(source, next, next + rest, log)) {
        return;
      }
      switch (course) {
        case DIES -> {}
        case DIES_AND_IS_ENDED -> endOnThePage(source.session(), pause);
        default -> source.end();
      }
    } finally {
      // A dead source's claim on its bed takes six seconds to lapse.
      log.rest(1000L * pause);
    }
  }

  /** The gateway refuses while a stage is behind, so the button is pressed up to ten times. */
  private void endOnThePage(String session, int pause) throws InterruptedException {
    boolean running = log.rest(1000L * pause);
    for (int press = 0, status = 0; running && status != 204 && press < 10; press++) {
      status = web.call("POST", "/api/v1/sessions/" + session + "/end", null).status();
      log.count("End session was answered with " + status);
      log.note(session, "End session " + status);
      running = log.rest(3000);
    }
  }
}
