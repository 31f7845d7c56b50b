package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Sessions;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * A bed as it stands now.
 *
 * @param alerts those that are open or latched
 * @param trend see {@link Trend}
 */
@API(status = INTERNAL)
public record Bed(
    SessionView session, BedState state, List<Incident> alerts, Burden burden, List<Double> trend) {
  private static final Pattern NUMBER = Pattern.compile("\\d+");

  public static final Comparator<Bed> WORST_FIRST =
      Comparator.comparing((Bed bed) -> !bed.isInTrouble())
          .thenComparing(Bed::state)
          .thenComparing(bed -> bed.session.ref().getOrigin())
          .thenComparing(Bed::sortKey);

  public String name() {
    return session.ref().getBed();
  }

  /** No replay's alerts push such a bed down. */
  private boolean isInTrouble() {
    return Sessions.isRealTime(session.ref()) && state.compareTo(BedState.WAITING) < 0;
  }

  /** Puts bed-2 before bed-10. */
  private String sortKey() {
    return NUMBER
        .matcher(name())
        .replaceAll(
            number -> "0".repeat(Math.max(0, 9 - number.group().length())) + number.group());
  }
}
