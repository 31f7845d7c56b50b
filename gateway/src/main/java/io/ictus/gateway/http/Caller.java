package io.ictus.gateway.http;

import static java.util.Objects.requireNonNullElse;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Who makes a request.
 *
 * @param name the name of the token's holder, or null if the service runs without tokens
 */
@API(status = INTERNAL)
public record Caller(@Nullable String name, AccessRole role) {
  static final Caller TRUSTED = new Caller(null, AccessRole.ADMIN);

  private static final int MAX_NAME_LENGTH = 64;

  /** Throws {@link InvalidInputException} unless the text can name a person or a service. */
  static String checkName(String name) {
    if (name.isBlank()
        || name.length() > MAX_NAME_LENGTH
        || Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]").matcher(name).find()) {
      throw new InvalidInputException(
          "a name is one line of 1 to " + MAX_NAME_LENGTH + " characters");
    }
    return name.strip();
  }

  /**
   * Returns the name to store with the caller's actions. The {@code claimed} name is used only if
   * the service runs without tokens.
   */
  public String signature(@Nullable String claimed) {
    return name != null ? name : checkName(requireNonNullElse(claimed, "anonymous"));
  }
}
