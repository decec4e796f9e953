package dev.upright.node;

/**
 * Work that is driven by time. It has no clock or thread: one caller hands it the time, in ns from
 * 0 and never going back, whether that is real, virtual or recorded.
 */
public interface Agent {
  /** The deadline of an agent that has nothing to do until a message comes. */
  long NEVER = Long.MAX_VALUE;

  /** Does what is due. A late call catches up. */
  void tick(long now);

  /** Returns when it next wants a tick. Any call may change that. */
  long deadline();
}
