package dev.upright.estimate;

import static dev.upright.plant.CartPole.GRAVITY;

import dev.upright.control.LinearSystem;
import dev.upright.control.Matrix;
import dev.upright.control.Riccati;
import dev.upright.control.Weights;
import dev.upright.plant.CartPole;
import dev.upright.plant.Dynamics;
import java.util.Arrays;

/**
 * The Kalman gains for a cart-pole that shows only its position and angle. They form a ladder of
 * trust in the model, which a filter climbs a rung per slot: the gains that a time-varying filter
 * would go through after a blow, worked out once. All sizes are relative to the plant's weight.
 */
final class CartPoleObserver implements Observer {
  /** Something has hit the cart or the pole, and may go on doing so for a few slots. */
  static final int STARTLED = 0;

  /** The blow is over. */
  static final int RECOVERING = 5;

  /** The model holds, but the force may be another than the sensor thinks. */
  static final int UNSURE = RECOVERING + 40;

  /** The model holds, and the force is known. */
  static final int CALM = UNSURE + 20;

  private static final Matrix C = Matrix.of(new double[] {1, 0, 0, 0}, new double[] {0, 0, 1, 0});

  final CartPole model;
  final double period;
  final Dynamics dynamics;

  /** The linear model under a force and a torque. */
  final LinearSystem loaded;

  /** The gain that assumes only that cart and pole each move smoothly. */
  final KalmanGain loose;

  private final KalmanGain[] ladder = new KalmanGain[CALM + 1];
  private final Matrix V;

  CartPoleObserver(CartPole model, double period) {
    this.model = model;
    this.period = period;
    dynamics = model.dynamics(period);
    loaded = model.underLoads(period);

    // Rounding to a step has variance step² / 12. The floors keep an exact sensor solvable.
    V =
        variances(
            Math.max(model.positionStep() / Math.sqrt(12), 1e-6),
            Math.max(model.angleStep() / Math.sqrt(12), 1e-5));
    double weight = model.mass() * GRAVITY;
    double lean = model.moment() * GRAVITY;
    // The gains are linear, so they see part of dry friction as noise.
    double force = Math.max(model.forceNoise(), 1e-3 * weight) + 0.1 * model.dryFriction();
    double torque = Math.max(model.torqueNoise(), 5e-4 * lean);
    double unknownForce = force + 0.1 * weight;

    Matrix A = loaded.A();
    Matrix startled = loaded.B().sandwich(variances(unknownForce, torque + 0.2 * lean));
    Arrays.fill(ladder, STARTLED, RECOVERING, steady(A, startled));
    settle(RECOVERING, UNSURE, loaded.B().sandwich(variances(unknownForce, torque)));
    settle(UNSURE + 1, CALM, loaded.B().sandwich(variances(force, torque)));

    LinearSystem coasting =
        new LinearSystem(
                Matrix.of(
                    new double[] {0, 1, 0, 0},
                    new double[4],
                    new double[] {0, 0, 0, 1},
                    new double[4]),
                Matrix.of(new double[2], new double[] {1, 0}, new double[2], new double[] {0, 1}))
            .discretise(period);
    Matrix accelerations = variances(0.1 * GRAVITY, 0.1 * lean / model.pivotInertia());
    loose = steady(coasting.A(), coasting.B().sandwich(accelerations));
  }

  /** Fills rungs by P ← A P A' + W, and the last with where that ends. */
  private void settle(int first, int last, Matrix W) {
    for (int rung = first; rung < last; rung++) {
      ladder[rung] = new KalmanGain(loaded.A().sandwich(ladder[rung - 1].error).plus(W), C, V);
    }
    ladder[last] = steady(loaded.A(), W);
  }

  /** The predicted error's steady covariance solves the Riccati equation of the dual system. */
  private KalmanGain steady(Matrix A, Matrix W) {
    LinearSystem dual = new LinearSystem(A.transpose(), C.transpose());
    return new KalmanGain(Riccati.solve(dual, new Weights(W.symmetrised(), V)), C, V);
  }

  private static Matrix variances(double first, double second) {
    return Matrix.diagonal(first * first, second * second);
  }

  KalmanGain gain(int rung) {
    return ladder[rung];
  }

  @Override
  public Estimator newEstimator() {
    return new CartPoleEstimator(this);
  }

  @Override
  public Matrix error() {
    return ladder[CALM].error;
  }
}
