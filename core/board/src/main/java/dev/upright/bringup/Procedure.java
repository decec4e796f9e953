package dev.upright.bringup;

import dev.upright.node.HardwareFault;
import java.util.Optional;

/**
 * A guided routine with no clock or thread of its own. Its caller steps it once per slot, shows
 * each {@link #request}, and calls {@link #confirm} when the operator has done it. For one thread.
 *
 * @param <T> what the routine finds
 */
public interface Procedure<T> {
  /** What the operator must do before the routine goes on, if anything. */
  Optional<String> request();

  void confirm();

  /** What the operator should see while at work, or "". */
  default String status() {
    return "";
  }

  /**
   * Does one slot's work.
   *
   * @param now a monotonic time in ns
   * @return the result, once there is one
   * @throws HardwareFault if the routine failed; it must not be stepped again
   */
  Optional<T> step(long now) throws HardwareFault;
}
