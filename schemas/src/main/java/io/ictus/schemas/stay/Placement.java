package io.ictus.schemas.stay;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * An occupant's time in one bed.
 *
 * @param until null while they are there
 */
@API(status = INTERNAL)
public record Placement(String bed, Boundary from, @Nullable Boundary until) {
  /**
   * Returns the first second of a session that is the occupant's. See {@link Boundary#secondIn}.
   */
  public long fromSecond(String session, long heardMillis) {
    return from.secondIn(session, heardMillis);
  }

  /** Returns the second of a session from which it is no longer the occupant's. */
  public long toSecond(String session, long heardMillis) {
    return until == null ? Long.MAX_VALUE : until.secondIn(session, heardMillis);
  }
}
