package io.ictus.gateway.http;

import java.util.Locale;

/** What an access token is for. */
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
