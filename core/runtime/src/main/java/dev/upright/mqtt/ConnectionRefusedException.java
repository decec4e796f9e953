package dev.upright.mqtt;

import java.io.IOException;

/** The broker is there, but one side will not have the other. Waiting a moment does not help. */
final class ConnectionRefusedException extends IOException {
  private static final long serialVersionUID = 1L;

  private final boolean permanent;

  /** A refusal that may pass, as that of a certificate does once the clock is set. */
  ConnectionRefusedException(String message) {
    this(message, false);
  }

  private ConnectionRefusedException(String message, boolean permanent) {
    super(message);
    this.permanent = permanent;
  }

  /** A refusal that the broker would repeat for ever. */
  static ConnectionRefusedException permanent(String message) {
    return new ConnectionRefusedException(message, true);
  }

  static boolean isPermanent(IOException failure) {
    return failure instanceof ConnectionRefusedException refusal && refusal.permanent;
  }
}
