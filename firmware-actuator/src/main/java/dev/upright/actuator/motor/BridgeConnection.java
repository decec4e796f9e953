package dev.upright.actuator.motor;

import dev.upright.board.Board;
import dev.upright.node.HardwareFault;
import java.nio.file.Path;

/** How the actuator reaches its bridge: on the Pi's pins, or through the I/O board. */
public sealed interface BridgeConnection permits BridgeWiring, SerialBridgeWiring {
  BridgeWiring.Kind kind();

  boolean hasLimitSwitches();

  /** Disables the bridge and zeroes its PWM, whatever an earlier process left behind. */
  void zeroOutputs(Board board) throws HardwareFault;

  /** Leaves in a folder what a shell needs to zero the bridge after a crash, if anything. */
  default void linkDutyFiles(Board board, Path folder) throws HardwareFault {}
}
