package dev.upright.actuator.motor;

import dev.upright.bringup.PositionFeed;
import dev.upright.bringup.Procedure;
import dev.upright.bringup.RestDetector;
import dev.upright.node.HardwareFault;
import java.util.Optional;

/**
 * The motor's calibration. In each polarity the duty creeps up from zero until the cart moves: the
 * duty then is the dead band, and the way it went is the sign.
 */
final class MotorCalibrator implements Procedure<MotorCalibration> {
  private static final double LOW_DUTY = 0.3;

  /** Slow, because the duty overshoots for as long as the cart takes to be seen moving. */
  private static final double DUTY_PER_SECOND = 0.01;

  private static final double AT_REST_METRES = 0.0005;
  private static final double MOVED_METRES = 0.001;
  private static final double FROM_CENTRE_METRES = 0.1;
  private static final long STALE_NANOS = 250_000_000L;
  private static final long PATIENCE_NANOS = 30_000_000_000L;

  private enum Phase {
    UNCONFIRMED,
    CONFIRMED,
    SETTLING,
    RAMPING,
    OVER
  }

  private final BridgeMotor motor;
  private final PositionFeed cart;
  private final double maxDuty;
  private Phase phase = Phase.UNCONFIRMED;
  private RestDetector stillness = new RestDetector(AT_REST_METRES);
  private long since;
  private int polarity = 1;
  private int sign;
  private double firstDeadBand;

  MotorCalibrator(BridgeMotor motor, PositionFeed cart, double maxDuty) {
    this.motor = motor;
    this.cart = cart;
    this.maxDuty = Math.min(LOW_DUTY, maxDuty);
  }

  @Override
  public Optional<String> request() {
    return phase == Phase.UNCONFIRMED
        ? Optional.of(
            "The motor will move the cart a few millimetres each way. Put the cart at the centre,"
                + " let the pole hang, and keep your hands clear.")
        : Optional.empty();
  }

  @Override
  public void confirm() {
    if (phase == Phase.UNCONFIRMED) {
      phase = Phase.CONFIRMED;
    }
  }

  @Override
  public Optional<MotorCalibration> step(long now) throws HardwareFault {
    try {
      switch (phase) {
        case CONFIRMED -> enter(Phase.SETTLING, now);
        case SETTLING -> settle(now, position(now));
        case RAMPING -> {
          return ramp(now, position(now));
        }
        case UNCONFIRMED, OVER -> {}
      }
      return Optional.empty();
    } catch (HardwareFault | RuntimeException e) {
      finish();
      throw e;
    }
  }

  private double position(long now) throws HardwareFault {
    PositionFeed.Reading reading = cart.latest().orElse(null);
    if (reading == null || now - reading.received() > STALE_NANOS) {
      throw new HardwareFault(
          "no readings from the sensor: leave `upright-sensor feed` running, and check Wi-Fi"
              + " power save on both nodes");
    }
    if (!(Math.abs(reading.position()) <= FROM_CENTRE_METRES)) {
      throw new HardwareFault("the cart is over " + FROM_CENTRE_METRES + " m from the centre");
    }
    return reading.position();
  }

  private void settle(long now, double position) throws HardwareFault {
    // An enabled bridge at zero duty brakes the cart.
    motor.apply(0);
    if (stillness.observe(now, position)) {
      enter(Phase.RAMPING, now);
    } else if (now - since > PATIENCE_NANOS) {
      throw new HardwareFault("the cart does not come to rest: still the pole and level the track");
    }
  }

  private Optional<MotorCalibration> ramp(long now, double position) throws HardwareFault {
    double duty = DUTY_PER_SECOND * (double) (now - since) * 1e-9;
    double moved = position - stillness.middle();
    if (Math.abs(moved) < MOVED_METRES) {
      if (duty > maxDuty) {
        throw new HardwareFault(
            "the cart did not move at "
                + Math.round(100 * maxDuty)
                + "% duty: check the motor's supply, the enable pin and the PWM wiring");
      }
      motor.apply(polarity * duty);
      return Optional.empty();
    }
    motor.apply(0);
    int way = moved > 0 ? 1 : -1;
    if (polarity > 0) {
      sign = way;
      firstDeadBand = duty;
      polarity = -1;
      stillness = new RestDetector(AT_REST_METRES);
      enter(Phase.SETTLING, now);
      return Optional.empty();
    }
    if (way == sign) {
      throw new HardwareFault(
          "the cart moved the same way in both polarities: check the direction wiring");
    }
    finish();
    return Optional.of(
        sign > 0
            ? new MotorCalibration(sign, firstDeadBand, duty)
            : new MotorCalibration(sign, duty, firstDeadBand));
  }

  private void enter(Phase next, long now) {
    phase = next;
    since = now;
  }

  private void finish() {
    phase = Phase.OVER;
    motor.stop();
  }
}
