package io.ictus.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A patient, and the computer beside them on which sources run. */
final class Bed {
  final String name;
  final Patient patient;
  final List<Source> sources = new ArrayList<>();
  long clockOffset;
  long linkDownUntil;

  Bed(String name, Patient patient) {
    this.name = name;
    this.patient = patient;
  }

  Optional<Source> running() {
    return sources.stream().filter(Source::isRunning).findFirst();
  }

  long wall(long now) {
    return Time.START_WALL_MILLIS + now + clockOffset;
  }
}
