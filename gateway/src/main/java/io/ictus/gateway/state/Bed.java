package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Sessions;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * The current state of a bed.
 *
 * @param alerts those that are open, or are of high priority and not yet acknowledged
 * @param trend see {@link Trend}
 */
@API(status = INTERNAL)
public record Bed(
    SessionView session, BedState state, List<Incident> alerts, Burden burden, List<Double> trend) {
  private static final Pattern NUMBER = Pattern.compile("\\d+");

  /** Puts bed-2 before bed-10. */
  public static final Comparator<String> BY_NAME = Comparator.comparing(Bed::sortKey);

  public static final Comparator<Bed> WORST_FIRST =
      Comparator.comparing((Bed bed) -> !bed.isInTrouble())
          .thenComparing(Bed::state)
          .thenComparing(bed -> bed.session.ref().getOrigin())
          .thenComparing(Bed::name, BY_NAME);

  public String name() {
    return session.ref().getBed();
  }

  /** Whether this is a real-time bed that needs attention. Such beds sort ahead of every replay. */
  private boolean isInTrouble() {
    return Sessions.isRealTime(session.ref()) && state.compareTo(BedState.WAITING) < 0;
  }

  private static String sortKey(String name) {
    return NUMBER
        .matcher(name)
        .replaceAll(
            number -> "0".repeat(Math.max(0, 9 - number.group().length())) + number.group());
  }
}
