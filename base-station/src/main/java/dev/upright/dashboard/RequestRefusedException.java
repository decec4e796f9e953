package dev.upright.dashboard;

import io.javalin.http.HttpStatus;

/** A request was not carried out. The message is for the visitor. */
final class RequestRefusedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final HttpStatus status;

  RequestRefusedException(HttpStatus status, String message) {
    super(message);
    this.status = status;
  }

  HttpStatus status() {
    return status;
  }
}
