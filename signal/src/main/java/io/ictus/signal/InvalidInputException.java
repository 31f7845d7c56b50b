package io.ictus.signal;

/** Input that cannot be used. The message is one line for the user and names the cause. */
public final class InvalidInputException extends RuntimeException {
  public InvalidInputException(String message) {
    super(message);
  }

  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
