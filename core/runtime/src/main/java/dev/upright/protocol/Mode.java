package dev.upright.protocol;

/** What a node is doing. A working sensor is always {@link #READY}. */
public enum Mode {
  /** Not heard from, or reported gone by the broker. */
  OFFLINE,
  /** The motor is off, and waits for the operator. */
  DISARMED,
  /** The motor is off, and starts with the first command that finds the pole near upright. */
  READY,
  /** The motor is off, and starts to swing the pole up when the base says so. */
  QUEUED,
  /** The motor swings the pole up. */
  SWINGING,
  /** The motor balances the pole. */
  ARMED,
  /** The motor is off until the operator arms the plant again. */
  FAULT;

  /** Tells whether the motor is off, and stays so until the operator arms it. */
  public boolean needsArming() {
    return this == DISARMED || this == FAULT;
  }

  public boolean isDriving() {
    return this == ARMED || this == SWINGING;
  }
}
