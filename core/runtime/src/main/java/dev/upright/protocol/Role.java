package dev.upright.protocol;

/** The three kinds of node. */
public enum Role {
  BASE,
  SENSOR,
  ACTUATOR
}
