package dev.upright.board;

import dev.upright.node.HardwareFault;

/**
 * Reaches the chips of an emulated rig. It is found as a {@link java.util.ServiceLoader service},
 * so that a firmware carries none unless one is added to its class path.
 */
public interface Emulator {
  /** Connects to the rig on this loopback port, for as long as the process lives. */
  Providers connect(int port) throws HardwareFault;
}
