package dev.upright.estimate;

import static dev.upright.plant.CartPole.ANGLE;
import static dev.upright.plant.CartPole.ANGULAR_VELOCITY;
import static dev.upright.plant.CartPole.POSITION;
import static dev.upright.plant.CartPole.VELOCITY;
import static dev.upright.plant.CartPoleDynamics.SIZE;
import static dev.upright.plant.CartPoleDynamics.ZERO;

import dev.upright.estimate.Estimator.Drive;
import dev.upright.plant.Elementary;

/** A Kalman filter that predicts with the nonlinear model, and picks its gain slot by slot. */
final class CartPoleEstimator implements Estimator {
  /** A chi-square with two degrees of freedom passes this once in three million samples. */
  private static final double SURPRISE = 30;

  /** Beyond this angle in rad, gains that were designed upright do not apply. */
  private static final double LINEAR_RANGE = 0.6;

  private final CartPoleObserver observer;
  private final LatentGp latent;
  private double[] z = new double[SIZE];
  private double[] before = new double[SIZE];
  private boolean started;
  private int rung = CartPoleObserver.RECOVERING;

  CartPoleEstimator(CartPoleObserver observer) {
    this.observer = observer;
    latent = new LatentGp(observer.model, observer.loaded, observer.period);
  }

  @Override
  public void skip(double[] force) {
    predict(force);
    rung = CartPoleObserver.STARTLED;
  }

  @Override
  public void update(double[] force, Drive drive, double[] sample) {
    if (!started) {
      z[POSITION] = sample[0];
      z[ANGLE] = sample[1];
      started = true;
      return;
    }
    if (drive == Drive.HANDS) {
      z[POSITION] += observer.period * z[VELOCITY];
      z[ANGLE] += observer.period * z[ANGULAR_VELOCITY];
    } else {
      predict(force);
    }
    double positionError = sample[0] - z[POSITION];
    double angleError = Elementary.wrap(sample[1] - z[ZERO] - z[ANGLE]);

    if (drive == Drive.HANDS || Math.abs(z[ANGLE]) > LINEAR_RANGE) {
      correct(observer.loose.L, positionError, angleError);
      latent.interrupt();
      rung = CartPoleObserver.RECOVERING;
      return;
    }

    rung =
        Math.min(rung + 1, drive == Drive.KNOWN ? CartPoleObserver.CALM : CartPoleObserver.UNSURE);
    if (observer.gain(rung).isSurprisedBy(positionError, angleError, SURPRISE)) {
      rung = CartPoleObserver.STARTLED;
    }
    KalmanGain gain = observer.gain(rung);
    correct(gain.L, positionError, angleError);
    latent.follow(before, force[0], gain, positionError, angleError, z);
  }

  private void predict(double[] force) {
    double[] next = before;
    observer.dynamics.step(z, force, next);
    before = z;
    z = next;
  }

  private void correct(double[] L, double positionError, double angleError) {
    for (int i = 0; i < 4; i++) {
      z[i] += L[2 * i] * positionError + L[2 * i + 1] * angleError;
    }
    z[ANGLE] = Elementary.wrap(z[ANGLE]);
    // A whole turn a slot fits the samples as well as rest does, and a jump can lock onto it.
    double turn = z[ANGULAR_VELOCITY] * observer.period;
    if (Math.abs(turn) > Math.PI) {
      z[ANGULAR_VELOCITY] = Elementary.wrap(turn) / observer.period;
    }
  }

  @Override
  public void estimate(double[] into) {
    System.arraycopy(z, 0, into, 0, SIZE);
  }
}
