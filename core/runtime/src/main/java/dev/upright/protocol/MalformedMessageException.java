package dev.upright.protocol;

import org.jspecify.annotations.Nullable;

/** A topic or a payload is not one of the protocol's. The message names the cause. */
public final class MalformedMessageException extends Exception {
  private static final long serialVersionUID = 1L;

  MalformedMessageException(@Nullable String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
