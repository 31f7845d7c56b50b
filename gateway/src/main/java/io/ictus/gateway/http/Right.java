package io.ictus.gateway.http;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Set;
import org.apiguardian.api.API;

/** A permission that a route requires of its caller, with the roles that hold it. */
@API(status = INTERNAL)
public enum Right {
  /**
   * Needs no token. It is for the page's files and the health status, which hold no patient data.
   */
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
