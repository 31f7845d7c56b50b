package io.ictus.schemas.stay;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * A patient's time in beds, from admission to discharge.
 *
 * @param patient the patient's code, which must not be logged
 * @param placements oldest first, and at least one
 */
@API(status = INTERNAL)
public record Stay(String id, String patient, List<Placement> placements) {
  /** Returns the present placement, or after a discharge the last. */
  public Placement latest() {
    return placements.get(placements.size() - 1);
  }

  public String bed() {
    return latest().bed();
  }

  public boolean isOpen() {
    return latest().until() == null;
  }

  @Override
  public String toString() {
    return "stay " + id;
  }

  Stay leaving(Boundary at) {
    List<Placement> all = new ArrayList<>(placements);
    all.set(all.size() - 1, new Placement(bed(), latest().from(), at));
    return new Stay(id, patient, List.copyOf(all));
  }

  Stay entering(String bed, Boundary at) {
    return new Stay(
        id,
        patient,
        Stream.concat(placements.stream(), Stream.of(new Placement(bed, at, null))).toList());
  }
}
