package dev.upright.actuator.motor;

/** What the enable pin does while the motor may run. */
public enum EnableMode {
  ACTIVE_HIGH,
  /** For a relay module that switches on when its input is low. */
  ACTIVE_LOW,
  /** It changes level at each drive, for a circuit that drops out when the pulses stop. */
  PULSED
}
