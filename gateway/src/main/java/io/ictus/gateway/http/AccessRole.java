package io.ictus.gateway.http;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import org.apiguardian.api.API;

/** The role of an access token, which decides the {@link Right}s of its holder. */
@API(status = INTERNAL)
public enum AccessRole {
  VIEWER,
  CLINICIAN,
  SOURCE,
  ADMIN;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
