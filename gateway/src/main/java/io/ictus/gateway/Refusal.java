package io.ictus.gateway;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** A request that cannot be met, with its HTTP status and a reason that the caller is shown. */
@API(status = INTERNAL)
public final class Refusal extends RuntimeException {
  private final int status;

  public Refusal(int status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }

  public static Refusal notFound(String what, String name) {
    return new Refusal(404, "no " + what + " \"" + name + "\"");
  }

  public static Refusal conflict(String reason) {
    return new Refusal(409, reason);
  }

  public static Refusal unavailable(String reason) {
    return new Refusal(503, reason);
  }

  public int status() {
    return status;
  }
}
