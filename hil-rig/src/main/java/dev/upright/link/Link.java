package dev.upright.link;

import dev.upright.protocol.Kind;

/**
 * The fate of the messages to and from one plant. Reliable messages do not ask it, except under
 * TCP, where it decides the fate of each IP packet.
 */
@FunctionalInterface
public interface Link {
  long LOST = -1;

  Link PERFECT = (now, kind) -> 0;

  /** Returns how many ns a message takes that is sent now, or {@link #LOST}. */
  long delay(long now, Kind kind);
}
