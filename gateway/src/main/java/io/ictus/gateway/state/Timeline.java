package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Parts of sessions on one time axis: a session, a stay, or a bed's present occupant. Trends and
 * reports are made from it.
 *
 * @param patient the patient's code, if all of it lies in one stay
 * @param wallClock whether the axis counts seconds since 1970, and not from the start of a session
 * @param parts in order of their start
 */
@API(status = INTERNAL)
public record Timeline(@Nullable String patient, boolean wallClock, List<Part> parts) {
  /**
   * A stretch of one session.
   *
   * @param offsetSeconds where the session's start lies on the axis
   * @param fromSecond where the stretch starts, in seconds of the session
   * @param toSecond where it ends
   */
  public record Part(SessionView session, long offsetSeconds, long fromSecond, long toSecond) {}

  public long fromSecond() {
    return parts.stream().mapToLong(one -> one.offsetSeconds + one.fromSecond).min().orElse(0);
  }

  public long toSecond() {
    return parts.stream().mapToLong(one -> one.offsetSeconds + one.toSecond).max().orElse(0);
  }

  /** Keeps what lies between two seconds of the axis. */
  public Timeline between(long from, long to) {
    return new Timeline(
        patient,
        wallClock,
        parts.stream()
            .map(
                part ->
                    new Part(
                        part.session,
                        part.offsetSeconds,
                        Math.max(part.fromSecond, from - part.offsetSeconds),
                        Math.min(part.toSecond, to - part.offsetSeconds)))
            .filter(part -> part.fromSecond < part.toSecond)
            .toList());
  }
}
