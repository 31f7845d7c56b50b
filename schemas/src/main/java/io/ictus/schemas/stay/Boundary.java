package io.ictus.schemas.stay;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Map;
import org.apiguardian.api.API;

/**
 * The moment at which a bed's occupant changed. It is fixed in the sessions' own seconds, so that
 * whose EEG a second is does not depend on a source's clock.
 *
 * @param seconds where it falls in the sessions that the bed last had, by their ids
 */
@API(status = INTERNAL)
public record Boundary(long atMillis, Map<String, Long> seconds) {
  /** Lies before all EEG. */
  public static final Boundary NONE = new Boundary(Long.MIN_VALUE, Map.of());

  /**
   * Returns where it falls in a session: 0 if the session came later, and {@link Long#MAX_VALUE} if
   * the session was over.
   *
   * @param heardMillis when the latest record about the session was written
   */
  public long secondIn(String session, long heardMillis) {
    return seconds.getOrDefault(session, heardMillis < atMillis ? Long.MAX_VALUE : 0);
  }
}
