package dev.upright.chips;

import dev.upright.actuator.motor.BridgeWiring;
import dev.upright.actuator.motor.EnableMode;
import java.time.Duration;

/** An H-bridge's truth table, averaged over a PWM period. Between pulses it shorts the motor. */
public final class EmulatedBridge {
  /** How long the circuit on a pulsed enable pin stays on after a rising edge. */
  private static final int HOLD_SLOTS = 4;

  private final EmulatedPi pi;
  private final BridgeWiring wiring;
  private final long holdNanos;
  private long edges;
  private long heldUntil;
  private long now;

  EmulatedBridge(EmulatedPi pi, BridgeWiring wiring, Duration period) {
    this.pi = pi;
    this.wiring = wiring;
    holdNanos = HOLD_SLOTS * period.toNanos();
  }

  /** Brings the enable pin's circuit to a monotonic time in ns. */
  void advance(long now) {
    this.now = now;
    if (wiring.enableMode() == EnableMode.PULSED && hasNewEdge()) {
      edges = pi.pins().risingEdges(wiring.enablePin());
      heldUntil = now + holdNanos;
    }
  }

  /** Whether it is disabled and no PWM pin pulses. */
  public boolean isOff() {
    return !enabled() && wiring.channels().stream().allMatch(c -> pi.pwm(c).level() == 0);
  }

  /** The mean voltage across the motor as a share of the supply. */
  public double output() {
    if (!conducts()) {
      return 0;
    }
    return switch (wiring.kind()) {
      case PWM_DIR -> direction(0) ? pwm(0) : -pwm(0);
      // Both high is a short brake.
      case IN1_IN2 -> ((direction(0) ? 1 : 0) - (direction(1) ? 1 : 0)) * pwm(0);
      case DUAL_PWM -> pwm(0) - pwm(1);
    };
  }

  /** Whether current can flow. If not, the motor coasts. */
  boolean conducts() {
    boolean open = wiring.kind() == BridgeWiring.Kind.IN1_IN2 && !direction(0) && !direction(1);
    return enabled() && !open;
  }

  /** Whether the enable pin lets it conduct. */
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

  private boolean direction(int index) {
    return pi.pins().isHigh(wiring.directionPins().get(index));
  }

  private double pwm(int index) {
    return pi.pwm(wiring.channels().get(index)).level();
  }
}
