package dev.upright.plant;

import static dev.upright.plant.CartPole.ANGLE;
import static dev.upright.plant.CartPole.ANGULAR_VELOCITY;
import static dev.upright.plant.CartPole.GRAVITY;
import static dev.upright.plant.CartPole.POSITION;
import static dev.upright.plant.CartPole.VELOCITY;

/**
 * Integrates a cart-pole under a force F on the cart and a torque T on the pole. Immutable, and
 * allocates nothing.
 *
 * <pre>
 * m x'' + h cos(a) a'' = F - cart_damping x' - dry_friction tanh(x' / 0.01) + h a'² sin(a)
 * h cos(a) x'' + J a'' = T + h g sin(a) - pole_damping a'
 * </pre>
 */
public final class CartPoleMotion {
  /** The speed in m/s over which dry friction changes sign. */
  public static final double SLIP_SPEED = 0.01;

  private static final int MAX_SUBSTEPS = 100;

  private final CartPole plant;
  private final double m;
  private final double h;
  private final double J;

  /** A bound in 1/s on how quickly the state can change. */
  private final double fastestRate;

  public CartPoleMotion(CartPole plant) {
    this.plant = plant;
    m = plant.mass();
    h = plant.moment();
    J = plant.pivotInertia();
    double D = m * J - h * h;
    double drag = plant.cartDamping() + plant.dryFriction() / SLIP_SPEED;
    double falling = Math.sqrt(m * h * GRAVITY / D);
    // Decay only has to be stable, but falling has to be accurate.
    fastestRate = Math.max((J * drag + m * plant.poleDamping()) / D, 8 * falling);
  }

  /** Advances the first four entries of {@code x} in place, with the loads held. */
  public void advance(double[] x, double force, double torque, double seconds) {
    int steps = Math.min(MAX_SUBSTEPS - 1, (int) (seconds * fastestRate)) + 1;
    double dt = steps == 1 ? seconds : seconds / steps;
    for (int i = 0; i < steps; i++) {
      rungeKutta(x, force, torque, dt);
    }
  }

  private void rungeKutta(double[] x, double force, double torque, double dt) {
    double v = x[VELOCITY];
    double a = x[ANGLE];
    double w = x[ANGULAR_VELOCITY];
    // Each stage is evaluated at (v, a, w), adds its slopes to the sums, and places the next.
    double dx = 0;
    double dv = 0;
    double da = 0;
    double dw = 0;
    for (int stage = 0; stage < 4; stage++) {
      double sin = Elementary.sin(a);
      double coupling = h * Elementary.cos(a);
      double F = force + drag(v) + h * w * w * sin;
      double T = torque + h * GRAVITY * sin - plant.poleDamping() * w;
      double inverse = 1 / (m * J - coupling * coupling);
      double cartAcceleration = (J * F - coupling * T) * inverse;
      double poleAcceleration = (m * T - coupling * F) * inverse;

      double weight = stage == 0 || stage == 3 ? 1 : 2;
      dx += weight * v;
      dv += weight * cartAcceleration;
      da += weight * w;
      dw += weight * poleAcceleration;

      double ahead = stage < 2 ? dt / 2 : dt;
      a = x[ANGLE] + ahead * w;
      v = x[VELOCITY] + ahead * cartAcceleration;
      w = x[ANGULAR_VELOCITY] + ahead * poleAcceleration;
    }
    double sixth = dt * (1.0 / 6);
    x[POSITION] += sixth * dx;
    x[VELOCITY] += sixth * dv;
    x[ANGLE] += sixth * da;
    x[ANGULAR_VELOCITY] += sixth * dw;
  }

  /** Returns the force that the track puts on a cart at this speed. */
  public double drag(double speed) {
    double dry = plant.dryFriction();
    double friction = dry == 0 ? 0 : dry * Elementary.tanh(speed / SLIP_SPEED);
    return plant.residual().at(speed) - plant.cartDamping() * speed - friction;
  }
}
