package dev.upright.config;

/**
 * Something that the user supplied is wrong. The message is all they see, so it says where, what
 * was found, and what would be right. A command that meets one exits with status 2.
 */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
