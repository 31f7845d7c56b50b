package io.ictus.signal;

import static org.apiguardian.api.API.Status.STABLE;

import java.util.function.Supplier;
import org.apiguardian.api.API;

/** Input that cannot be used. The message is one line for the user and names the cause. */
@API(status = STABLE)
public final class InvalidInputException extends RuntimeException {
  public InvalidInputException(String message) {
    super(message);
  }

  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Runs work, and puts the name of its input, such as a file, in front of any complaint. */
  public static <T> T about(Object input, Supplier<T> work) {
    try {
      return work.get();
    } catch (InvalidInputException e) {
      throw e.about(input);
    }
  }

  /** Likewise, for work that has no result. */
  public static void check(Object input, Runnable work) {
    try {
      work.run();
    } catch (InvalidInputException e) {
      throw e.about(input);
    }
  }

  /** The same complaint, with the name of its input in front. */
  public InvalidInputException about(Object input) {
    return new InvalidInputException(input + ": " + getMessage(), this);
  }
}
