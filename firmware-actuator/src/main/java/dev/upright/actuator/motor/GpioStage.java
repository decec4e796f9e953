package dev.upright.actuator.motor;

import com.pi4j.io.gpio.digital.DigitalInput;
import dev.upright.board.Board;
import dev.upright.node.HardwareFault;
import java.util.ArrayList;
import java.util.List;

/** A bridge on the Pi's own pins. */
final class GpioStage implements PowerStage {
  private final EnablePin enable;
  private final Bridge bridge;
  private final List<DigitalInput> limitSwitches = new ArrayList<>();

  GpioStage(Board board, BridgeWiring wiring) throws HardwareFault {
    // First, so that a failure below leaves the bridge disabled.
    enable = wiring.openEnable(board);
    bridge = wiring.open(board);
    for (int pin : wiring.limitPins()) {
      limitSwitches.add(board.input(pin));
    }
  }

  @Override
  public void requireReady() throws HardwareFault {
    for (int i = 0; i < limitSwitches.size(); i++) {
      DigitalInput limit = limitSwitches.get(i);
      if (!limit.isLow()) {
        throw new HardwareFault("the limit switch on GPIO" + limit.address() + " is open");
      }
    }
  }

  @Override
  public void set(double duty) {
    bridge.set(duty);
  }

  @Override
  public void enable() {
    enable.enable();
  }

  @Override
  public void disable() {
    enable.disable();
  }
}
