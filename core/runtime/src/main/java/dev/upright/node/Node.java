package dev.upright.node;

/**
 * A sensor, an actuator or a base. It knows only what it is handed, so the same inputs give the
 * same decisions in virtual time, in real time and from a recording.
 */
public interface Node extends Agent, MessageListener {
  /** Returns how many messages it has dropped because they did not fit its plant. */
  long malformed();
}
