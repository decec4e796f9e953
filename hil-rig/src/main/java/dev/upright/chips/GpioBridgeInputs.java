package dev.upright.chips;

import dev.upright.actuator.motor.BridgeWiring;
import dev.upright.actuator.motor.EnableMode;
import java.time.Duration;

/** A bridge's inputs on an emulated Pi's pins, with the circuit that a pulsed enable pin needs. */
final class GpioBridgeInputs implements BridgeInputs {
  /** How long the circuit on a pulsed enable pin stays on after a rising edge. */
  private static final int HOLD_SLOTS = 4;

  private final EmulatedPi pi;
  private final BridgeWiring wiring;
  private final long holdNanos;
  private long edges;
  private long heldUntil;
  private long now;

  GpioBridgeInputs(EmulatedPi pi, BridgeWiring wiring, Duration period) {
    this.pi = pi;
    this.wiring = wiring;
    holdNanos = HOLD_SLOTS * period.toNanos();
  }

  @Override
  public void advance(long now) {
    this.now = now;
    if (wiring.enableMode() == EnableMode.PULSED && hasNewEdge()) {
      edges = pi.pins().risingEdges(wiring.enablePin());
      heldUntil = now + holdNanos;
    }
  }

  @Override
  public boolean enabled() {
    return switch (wiring.enableMode()) {
      case ACTIVE_HIGH -> pi.pins().isHigh(wiring.enablePin());
      case ACTIVE_LOW -> !pi.pins().read(wiring.enablePin(), true);
      case PULSED -> hasNewEdge() || (edges > 0 && now < heldUntil);
    };
  }

  private boolean hasNewEdge() {
    return pi.pins().risingEdges(wiring.enablePin()) != edges;
  }

  @Override
  public boolean direction(int index) {
    return pi.pins().isHigh(wiring.directionPins().get(index));
  }

  @Override
  public double pwm(int index) {
    return index < wiring.channels().size() ? pi.pwm(wiring.channels().get(index)).level() : 0;
  }
}
