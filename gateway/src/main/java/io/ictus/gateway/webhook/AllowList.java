package io.ictus.gateway.webhook;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.signal.InvalidInputException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * The URLs that an operator lets webhooks reach. An entry allows its own scheme, host and port, and
 * its path with everything below it. Nothing is looked up: this is a pure function of the text.
 */
@API(status = INTERNAL)
public final class AllowList {
  /**
   * Servers interpret these sequences differently, so a path with one might escape the allowed
   * prefix.
   */
  private static final Pattern AMBIGUOUS_PATH =
      Pattern.compile("(?i)/\\.\\.?(/|$)|;|%(2e|2f|5c|25|3b|00)");

  private static final int MAX_LENGTH = 2000;

  private final List<URI> entries;

  /** Throws {@link InvalidInputException} for an entry that is no plain URL. */
  public AllowList(List<String> entries) {
    this.entries = entries.stream().map(AllowList::parse).toList();
    if (this.entries.stream().anyMatch(entry -> entry.getRawQuery() != null)) {
      throw new InvalidInputException("an allowed webhook target cannot have a query");
    }
  }

  /** Returns the URL if it is allowed, and otherwise throws an exception that says why not. */
  URI check(String url) {
    URI target = parse(url);
    if (entries.stream().noneMatch(entry -> covers(entry, target))) {
      throw new Refusal(
          403, "the URL is not on the allow-list, which the operator sets with --webhook-allow");
    }
    return target;
  }

  private static boolean covers(URI entry, URI target) {
    return entry.getScheme().equals(target.getScheme())
        && entry.getHost().equalsIgnoreCase(target.getHost())
        && port(entry) == port(target)
        && folder(target).startsWith(folder(entry));
  }

  private static URI parse(String url) {
    try {
      URI uri = new URI(url);
      if (url.length() <= MAX_LENGTH
          && ("http".equals(uri.getScheme()) || "https".equals(uri.getScheme()))
          && uri.getHost() != null
          && uri.getPort() <= 65_535
          && uri.getRawUserInfo() == null
          && uri.getRawFragment() == null
          && !AMBIGUOUS_PATH.matcher(uri.getRawPath()).find()) {
        return uri;
      }
      throw notPlain(url);
    } catch (URISyntaxException e) {
      throw notPlain(url);
    }
  }

  private static InvalidInputException notPlain(String url) {
    return new InvalidInputException(
        "\""
            + url
            + "\" is not a plain http or https URL, without user, fragment or relative path");
  }

  private static int port(URI uri) {
    return uri.getPort() >= 0 ? uri.getPort() : uri.getScheme().equals("https") ? 443 : 80;
  }

  private static String folder(URI uri) {
    return uri.getRawPath().endsWith("/") ? uri.getRawPath() : uri.getRawPath() + "/";
  }
}
