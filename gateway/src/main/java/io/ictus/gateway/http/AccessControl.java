package io.ictus.gateway.http;

import static java.util.Objects.requireNonNullElse;

import io.ictus.gateway.Refusal;
import io.javalin.http.Context;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a request's host, web origin, rate and access token, and identifies its caller. */
final class AccessControl {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[(::1|(0:){7}1)])(:\\d{1,5})?");
  private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+)");

  /** These paths name one device, by its bed or its session. */
  private static final Pattern DEVICE_PATH =
      Pattern.compile("/api/v1/(beds/[^/]{1,800}/sessions|sessions/[^/]{1,200}/samples)");

  /** This is about ten requests a second for each of the most sessions that may be pushed. */
  private static final int ALL_DEVICES_PER_SECOND = 5000;

  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
              "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; object-src 'none'",
          "Cross-Origin-Resource-Policy", "same-origin",
          "X-Content-Type-Options", "nosniff",
          "Referrer-Policy", "same-origin",
          "Cache-Control", "no-store");

  private final @Nullable Tokens tokens;
  private final RateLimit rate = new RateLimit();
  private final RateLimit deviceRate = new RateLimit();
  private final RateLimit allDevicesRate =
      new RateLimit(ALL_DEVICES_PER_SECOND, ALL_DEVICES_PER_SECOND);

  AccessControl(@Nullable Tokens tokens) {
    this.tokens = tokens;
  }

  /**
   * Sets the security headers, and refuses a request with the wrong host or origin or over the rate
   * limit. The rate is checked last, so that another site cannot use up the ward page's allowance.
   */
  void admit(Context http) {
    HEADERS.forEach(http::header);
    String host = requireNonNullElse(http.header("Host"), "");
    // This prevents DNS rebinding, in which a site points its own name at loopback and so passes
    // the same-origin check.
    if (tokens == null && !LOOPBACK_HOST.matcher(host).matches()) {
      throw new Refusal(
          403, "without --tokens, this service answers only to localhost and loopback addresses");
    }
    String origin = http.header("Origin");
    boolean foreign =
        Set.of("cross-site", "same-site")
            .contains(requireNonNullElse(http.header("Sec-Fetch-Site"), ""));
    boolean followsLink =
        http.path().equals("/") && "document".equals(http.header("Sec-Fetch-Dest"));
    if ((foreign && !followsLink)
        || (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host))) {
      throw new Refusal(403, "requests from other web origins are refused");
    }
    limitRate(http.req().getRemoteAddr(), caller(http.header("Authorization")), http.path());
  }

  /**
   * Devices behind a proxy may share an address and a token, so each has an allowance of its own. A
   * caller can invent paths, so those allowances also have a common limit. It is checked second, so
   * that one faulty device cannot use it up.
   */
  void limitRate(String address, Optional<Caller> caller, String path) {
    String client = address + " " + caller.map(Caller::name).orElse("");
    if (caller.filter(one -> Right.PUBLISH.isHeldBy(one.role())).isPresent()
        && DEVICE_PATH.matcher(path).matches()) {
      deviceRate.take(client + " " + path);
      allDevicesRate.take(client);
    } else {
      rate.take(client);
    }
  }

  /** Empty if tokens are needed and the request has no valid one. */
  Optional<Caller> caller(@Nullable String authorization) {
    if (tokens == null) {
      return Optional.of(Caller.TRUSTED);
    }
    Matcher bearer = BEARER.matcher(requireNonNullElse(authorization, ""));
    return bearer.matches() ? tokens.find(bearer.group(1)) : Optional.empty();
  }

  Caller require(@Nullable String authorization, Right right) {
    Caller caller =
        caller(authorization)
            .orElseThrow(
                () -> new Refusal(401, "send a valid access token as Authorization: Bearer TOKEN"));
    if (!right.isHeldBy(caller.role())) {
      throw new Refusal(
          403,
          "this needs one of the roles "
              + Stream.of(AccessRole.values()).filter(right::isHeldBy).toList());
    }
    return caller;
  }
}
