package dev.upright.actuator.measure;

import dev.upright.bringup.Procedure;
import dev.upright.node.HardwareFault;
import java.util.Optional;

/** A procedure that drives a hanging rig, and does nothing until the operator has agreed. */
abstract class PoweredProcedure implements Procedure<LoggedDrive> {
  private final String warning;
  private boolean confirmed;

  /** The warning says how the motor will move, and what the operator must do first. */
  PoweredProcedure(String warning) {
    this.warning = warning;
  }

  /** Does one slot's work, and returns the log once it is complete. */
  abstract Optional<LoggedDrive> move(long now) throws HardwareFault;

  @Override
  public final Optional<String> request() {
    return confirmed ? Optional.empty() : Optional.of(warning);
  }

  @Override
  public final void confirm() {
    confirmed = true;
  }

  @Override
  public final Optional<LoggedDrive> step(long now) throws HardwareFault {
    return confirmed ? move(now) : Optional.empty();
  }
}
