package dev.upright.mqtt;

import java.io.IOException;

/** The broker is there, but one side will not have the other. Only a person can mend that. */
final class ConnectionRefusedException extends IOException {
  private static final long serialVersionUID = 1L;

  ConnectionRefusedException(String message) {
    super(message);
  }
}
