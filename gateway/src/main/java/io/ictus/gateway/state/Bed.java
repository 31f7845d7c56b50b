package io.ictus.gateway.state;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A bed as it stands now.
 *
 * @param alerts those that are open or latched. They include a replay's while a patient is shown,
 *     but those have no say in the state.
 * @param trend see {@link Trend}
 */
public record Bed(
    SessionView session, BedState state, List<Incident> alerts, Burden burden, List<Double> trend) {
  public static final Comparator<Bed> WORST_FIRST =
      Comparator.comparing(Bed::state)
          .thenComparing(bed -> bed.session.ref().getOrigin())
          .thenComparing(Bed::sortKey);

  public String name() {
    return session.ref().getBed();
  }

  /** Puts bed-2 before bed-10. */
  private String sortKey() {
    return Pattern.compile("\\d+")
        .matcher(name())
        .replaceAll(
            number -> "0".repeat(Math.max(0, 9 - number.group().length())) + number.group());
  }
}
