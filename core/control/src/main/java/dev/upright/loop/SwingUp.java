package dev.upright.loop;

import static dev.upright.plant.CartPole.ANGLE;
import static dev.upright.plant.CartPole.ANGULAR_VELOCITY;
import static dev.upright.plant.CartPole.GRAVITY;
import static dev.upright.plant.CartPole.POSITION;
import static dev.upright.plant.CartPole.VELOCITY;

import dev.upright.plant.CartPole;
import dev.upright.plant.CartPoleMotion;
import dev.upright.plant.Elementary;
import org.jspecify.annotations.Nullable;

/**
 * Pumps a hanging pole up to the energy of standing upright, while it keeps the cart near the
 * centre. A pure function of the state, so that mirrors follow it as they follow the LQR.
 */
public final class SwingUp {
  /** The LQR takes over within this angle, in rad, once the pole is also slow. */
  private static final double CATCH_ANGLE = 0.3;

  /**
   * Pumping eases off only when the energy is nearly right, so that a wrong model still gets there.
   */
  private static final double PUMP_GAIN = 50;

  /**
   * The cart is drawn to the centre at this share of the pole's frequency, too slowly to disturb
   * it.
   */
  private static final double CENTRING = 0.3;

  private final CartPole model;
  private final CartPoleMotion motion;

  /** The hanging pole's natural frequency in rad/s. */
  private final double frequency;

  private final double maxAcceleration;

  private SwingUp(CartPole model, double maxForce) {
    this.model = model;
    motion = new CartPoleMotion(model);
    frequency = Math.sqrt(model.moment() * GRAVITY / model.pivotInertia());
    // Reversing an acceleration c every half swing moves the cart by about ±1.2 c / frequency².
    double withinTrack = 0.11 * model.trackLength() * frequency * frequency;
    maxAcceleration = Math.min(withinTrack, 0.6 * maxForce / model.mass());
  }

  /** Returns null for a plant that is no cart-pole. */
  public static @Nullable SwingUp of(Loop loop, double maxForce) {
    return loop.model() instanceof CartPole model ? new SwingUp(model, maxForce) : null;
  }

  /** Tells whether the LQR can catch the pole from here. */
  public boolean isDone(double[] x) {
    double angle = Elementary.wrap(x[ANGLE]);
    // The unstable mode, which is zero on the way that ends at rest upright.
    double falling = angle + x[ANGULAR_VELOCITY] / frequency;
    return Math.abs(angle) < CATCH_ANGLE && Math.abs(falling) < CATCH_ANGLE / 2;
  }

  public double force(double[] x) {
    double sin = Elementary.sin(x[ANGLE]);
    double cos = Elementary.cos(x[ANGLE]);
    double w = x[ANGULAR_VELOCITY] / frequency;
    // E = w²/2 + cos a - 1, in units of hg, is 0 upright and -2 hanging. E' is -w cos(a) x'' / g.
    double energy = w * w / 2 + cos - 1;
    boolean atRest = energy < -1.999;
    double pump = atRest ? 1 : Elementary.clip(PUMP_GAIN * energy * w * cos, 1);
    double rate = frequency * CENTRING;
    double centring = -rate * rate * x[POSITION] - 1.4 * rate * x[VELOCITY];
    double acceleration = maxAcceleration * pump + centring;

    // Solve the equations of motion for the force that gives the cart this acceleration.
    double h = model.moment();
    double poleTorque = h * GRAVITY * sin - model.poleDamping() * x[ANGULAR_VELOCITY];
    double poleAcceleration = (poleTorque - h * cos * acceleration) / model.pivotInertia();
    return model.mass() * acceleration
        + h * cos * poleAcceleration
        - h * x[ANGULAR_VELOCITY] * x[ANGULAR_VELOCITY] * sin
        - motion.drag(x[VELOCITY]);
  }
}
