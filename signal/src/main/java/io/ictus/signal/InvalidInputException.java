package io.ictus.signal;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import java.util.function.Supplier;
import org.apiguardian.api.API;

/**
 * Thrown when input, such as a recording, a model or a setting, cannot be used. It indicates a
 * problem that the user can correct, not a defect in Ictus. The message is one line that names the
 * cause and can be shown to the user as it is.
 */
@API(status = STABLE)
public final class InvalidInputException extends RuntimeException {
  /** Creates an exception with a one-line message for the user. */
  public InvalidInputException(String message) {
    super(message);
  }

  /**
   * Creates an exception with a one-line message for the user, and the failure that revealed the
   * problem.
   */
  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /**
   * Returns the result of some work. If the work throws this exception, the name of its input, such
   * as a file, is put in front of the message.
   */
  @API(status = INTERNAL)
  public static <T> T about(Object input, Supplier<T> work) {
    try {
      return work.get();
    } catch (InvalidInputException e) {
      throw e.about(input);
    }
  }

  /**
   * Runs work that has no result. If the work throws this exception, the name of its input is put
   * in front of the message.
   */
  @API(status = INTERNAL)
  public static void check(Object input, Runnable work) {
    try {
      work.run();
    } catch (InvalidInputException e) {
      throw e.about(input);
    }
  }

  /** Returns a new exception whose message is the name of the input followed by this message. */
  @API(status = INTERNAL)
  public InvalidInputException about(Object input) {
    return new InvalidInputException(input + ": " + getMessage(), this);
  }
}
