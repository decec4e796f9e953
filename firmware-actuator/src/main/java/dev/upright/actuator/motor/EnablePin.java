package dev.upright.actuator.motor;

import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
import dev.upright.board.Board;
import dev.upright.node.HardwareFault;

/** The output that lets a bridge conduct. Failures surface as Pi4J's unchecked exceptions. */
final class EnablePin {
  private final DigitalOutput pin;
  private final EnableMode mode;
  private final DigitalState resting;

  /** Opens the pin in the state that disables the bridge, to which it also returns on close. */
  EnablePin(Board board, int gpio, EnableMode mode) throws HardwareFault {
    this.mode = mode;
    resting = mode == EnableMode.ACTIVE_LOW ? DigitalState.HIGH : DigitalState.LOW;
    pin = board.output(gpio, resting);
  }

  /** Is called at each drive, so that only a loop that runs can keep up the pulses. */
  void enable() {
    pin.state(DigitalState.getInverseState(mode == EnableMode.PULSED ? pin.state() : resting));
  }

  void disable() {
    pin.state(resting);
  }
}
