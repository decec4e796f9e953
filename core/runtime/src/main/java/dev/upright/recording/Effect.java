package dev.upright.recording;

import dev.upright.control.Vector;
import dev.upright.protocol.Message;

/** One crossing of a node's boundary during a step. */
public sealed interface Effect {
  /** The sampler gave these values. */
  record Sampled(Vector values) implements Effect {}

  /** The node asked the motor for this force, at this speed. */
  record Drove(Vector force, double speed) implements Effect {}

  /** The sampler failed, or the motor refused the force before this effect. */
  record Faulted(String cause) implements Effect {}

  /** The node stopped the motor. */
  record Stopped() implements Effect {}

  /** The node sent a message. */
  record Sent(Message message) implements Effect {}
}
