package dev.upright.sensor.encoder;

import dev.upright.board.Board;
import dev.upright.bringup.Procedure;
import dev.upright.node.HardwareFault;
import dev.upright.node.Sampler;

/**
 * A cart-pole's two encoders. For one thread.
 *
 * <p>Everything is measured from <em>home</em>: the cart against the left end of the track, the
 * pole hanging. That pose can be found again by hand after a counter has lost power. And a rig that
 * is homed by mistake in mid-track believes that it is at an end, past its position limit.
 */
public final class Encoders {
  static final String HOW_TO_HOME =
      "push the cart to the left end, let the pole hang, and run `upright-sensor home`"
          + " (with home_at_start, restart the sensor)";

  private final EncoderAxis cart;
  private final EncoderAxis pole;

  public Encoders(Board board, AxisSettings cart, AxisSettings pole) throws HardwareFault {
    this.cart = EncoderAxis.cart(board, cart);
    this.pole = EncoderAxis.pole(board, pole);
  }

  /** A sampler that allocates nothing, and throws until both axes are homed. */
  public Sampler sampler(SensorCalibration calibration) {
    double metres = calibration.cart().sign() * cart.settings().step();
    double radians = calibration.pole().sign() * pole.settings().step();
    return into -> {
      // The cart goes first, so that its turns are followed through a fault of the pole's encoder.
      double position = metres * cart.readFrom(calibration.cart().home());
      double angle = radians * pole.readFrom(calibration.pole().home());
      into[0] = position - calibration.travel() / 2;
      into[1] = StrictMath.IEEEremainder(angle + Math.PI, 2 * Math.PI);
    };
  }

  public boolean homed() throws HardwareFault {
    return cart.homed() && pole.homed();
  }

  /** Declares that the rig is at home now. {@link #homing} first makes sure that it is at rest. */
  public void home(SensorCalibration calibration) throws HardwareFault {
    cart.home(calibration.cart().home());
    pole.home(calibration.pole().home());
  }

  /** Asks for the home pose, waits for rest, and homes the rig. The result is the calibration. */
  public Procedure<SensorCalibration> homing(SensorCalibration calibration) {
    return new Poses(cart, pole)
        .then(SensorCalibrator.HOME, (cartCount, poleCount) -> home(calibration))
        .yielding(() -> calibration);
  }

  /** Finds both signs, the hanging angle and the track's centre, and leaves the rig homed. */
  public Procedure<SensorCalibration> calibrating() {
    return new SensorCalibrator(cart, pole).procedure();
  }
}
