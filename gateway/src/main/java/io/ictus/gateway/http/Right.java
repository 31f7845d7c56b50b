package io.ictus.gateway.http;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Set;
import org.apiguardian.api.API;

/** What a route asks of its caller. */
@API(status = INTERNAL)
public enum Right {
  /** The page's own files and the bare status, which tell nothing about a patient. */
  NONE(AccessRole.values()),
  VIEW(AccessRole.VIEWER, AccessRole.CLINICIAN, AccessRole.ADMIN),
  REVIEW(AccessRole.CLINICIAN, AccessRole.ADMIN),
  PUBLISH(AccessRole.SOURCE, AccessRole.CLINICIAN, AccessRole.ADMIN),
  ADMINISTER(AccessRole.ADMIN);

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<AccessRole> roles;

  Right(AccessRole... roles) {
    this.roles = Set.of(roles);
  }

  public boolean isHeldBy(AccessRole role) {
    return roles.contains(role);
  }
}
