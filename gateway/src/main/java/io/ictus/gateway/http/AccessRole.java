package io.ictus.gateway.http;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import org.apiguardian.api.API;

/** What an access token is for. */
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
