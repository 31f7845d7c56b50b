package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import java.util.Set;
import org.apiguardian.api.API;

/** Selects alerts by bed, kind and origin. An empty set matches every value. */
@API(status = INTERNAL)
public record AlertFilter(Set<String> beds, Set<AlertKind> kinds, Set<Origin> origins) {
  public boolean accepts(Alert alert) {
    return allows(beds, alert.getSession().getBed())
        && allows(kinds, alert.getKind())
        && allows(origins, alert.getSession().getOrigin());
  }

  private static <T> boolean allows(Set<T> chosen, T value) {
    return chosen.isEmpty() || chosen.contains(value);
  }
}
