package io.ictus.simulation;

import io.ictus.gateway.state.WardState;
import io.ictus.schemas.Topic;
import io.ictus.schemas.state.StayChange;
import io.ictus.schemas.state.StayEvent;
import io.ictus.schemas.stay.Stay;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Admits, moves and discharges at drawn times, whatever the sources are doing, and now and then
 * with impossible seconds. None of this is noted as a fault, so the checker excuses nothing for it.
 */
record StayChanges(Simulation run, WardState gateway, Random random) {
  private static final List<Long> IMPOSSIBLE =
      List.of(Long.MIN_VALUE, -1L, 1L << 40, Long.MAX_VALUE);

  void plan(long untilMillis) {
    for (long millis = 0;
        millis < untilMillis;
        millis += Time.TICK_MILLIS * random.nextInt(1, 40)) {
      run.at(millis, this::change);
    }
  }

  private void change() {
    long now = run.time.serviceWall();
    StayChange change = any(List.of(StayChange.values()));
    String bed = any(run.beds).name;
    String left = change == StayChange.MOVED ? any(run.beds).name : bed;
    Map<String, Long> seconds = new HashMap<>(gateway.occupancy().leaving(left, now));
    if (change == StayChange.ADMITTED || change == StayChange.MOVED) {
      seconds.putAll(gateway.occupancy().entering(bed, now));
    }
    if (random.nextInt(8) == 0) {
      seconds.replaceAll((session, second) -> any(IMPOSSIBLE));
    }
    String id = gateway.stays().in(left).map(Stay::id).orElse("stay at " + run.time.now);
    StayEvent event = new StayEvent(id, change, id, bed, "nurse", now, seconds, List.of());
    if (gateway.stays().objection(event).isEmpty()) {
      run.count(change.name());
    }
    run.logs.send(Topic.STAYS.record(id, event), now);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
