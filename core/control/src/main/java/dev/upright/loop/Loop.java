package dev.upright.loop;

import dev.upright.control.LinearSystem;
import dev.upright.control.Matrix;
import dev.upright.control.Vector;
import dev.upright.estimate.Observer;
import dev.upright.plant.Dynamics;
import dev.upright.plant.Elementary;
import dev.upright.plant.PlantModel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model under the feedback u = clip(-Kx), and all that follows from the two. Immutable.
 *
 * <p>An error e in the estimate has a <em>risk</em> e'Ge. G is the LQR's price of error, scaled so
 * that a typical error has risk 1 when it is as large as the bound to be held. Risks of unlike
 * plants therefore compare, whatever their units and weights.
 */
public final class Loop {
  /** The shortest and the longest slot, in s. */
  public static final double MIN_PERIOD = 1e-4;

  public static final double MAX_PERIOD = 60;

  /** The risk of an error whose deviation is an eighth of the angle to be held. */
  private static final double BEARABLE_RISK = 1.0 / 64;

  private final PlantModel model;
  private final double period;
  private final Matrix K;
  private final Matrix G;
  private final LinearSystem system;
  private final Matrix W;
  private final Dynamics dynamics;
  private final Observer observer;
  private final ErrorGrowth growth;
  private final double[] risks;
  private final double[] maxForces;
  private final Equilibria equilibria;

  /** By age, (Aᵃ)'G Aᵃ: the price now of an error that was made then. */
  private final List<Matrix> carriedPrices;

  /** G is as {@link #G()} returns it. */
  public Loop(PlantModel model, double period, Matrix K, Matrix G) {
    this.model = model;
    this.period = period;
    this.K = K;
    this.G = G;
    system = model.linearise(period);
    maxForces = IntStream.range(0, model.inputs()).mapToDouble(model::maxForce).toArray();
    equilibria = new Equilibria(model, system, K, period);
    W = model.noise(period);
    dynamics = model.dynamics(period);
    observer = model.observer(period);
    // No model is exact, and one that claimed to be would never be listened to.
    Matrix floor = Matrix.identity(model.states()).times(1e-16);
    growth = new ErrorGrowth(system.A(), W.plus(floor), observer.error().plus(floor));
    risks =
        IntStream.rangeClosed(0, growth.oldest())
            .mapToDouble(age -> G.dot(growth.covariance(age)))
            .toArray();
    carriedPrices =
        IntStream.rangeClosed(0, growth.oldest())
            .mapToObj(age -> growth.transition(age).transpose().sandwich(G))
            .toList();
  }

  /** Returns the loop whose G is the given price of error, scaled to the angle to be held. */
  public static Loop holding(
      double angle, PlantModel model, double period, Matrix K, Matrix price) {
    double[] held = new double[model.states()];
    Arrays.fill(held, Double.POSITIVE_INFINITY);
    held[model.angleIndex()] = angle;
    return holding(Vector.of(held), model, period, K, price);
  }

  /** Likewise, scaled to whichever state's bound a growing error would reach first. */
  public static Loop holding(Vector held, PlantModel model, double period, Matrix K, Matrix price) {
    ErrorGrowth growth = new Loop(model, period, K, price).growth;
    // By the time an error matters, the least stable mode has given it its direction.
    Matrix S = growth.covariance(Math.max(1, growth.ageAt(held, 1.0 / 8)));
    int a =
        IntStream.range(0, held.size())
            .boxed()
            .max(Comparator.comparingDouble(i -> Math.sqrt(S.get(i, i)) / held.get(i)))
            .orElseThrow();
    Matrix G = price.times(S.get(a, a) / (held.get(a) * held.get(a) * price.dot(S)));
    if (!G.isFinite()) {
      G = Matrix.diagonal(Arrays.stream(held.toArray()).map(b -> 1 / (b * b)).toArray());
    }
    return new Loop(model, period, K, G);
  }

  public PlantModel model() {
    return model;
  }

  /** Returns the length of a slot in s. */
  public double period() {
    return period;
  }

  public long periodNanos() {
    return Math.round(period * 1e9);
  }

  /** Returns x⁺ = Ax + Bu about the upright state. */
  public LinearSystem system() {
    return system;
  }

  /** Returns the covariance of one slot's noise. */
  public Matrix W() {
    return W;
  }

  public Matrix K() {
    return K;
  }

  public Matrix G() {
    return G;
  }

  public Dynamics dynamics() {
    return dynamics;
  }

  public Observer observer() {
    return observer;
  }

  public Equilibria equilibria() {
    return equilibria;
  }

  public ErrorGrowth growth() {
    return growth;
  }

  /** Returns tr(G S), the expected risk of a prediction of this age. */
  public double expectedRisk(long age) {
    return risks[(int) Math.min(age, risks.length - 1)];
  }

  /** Returns the age, in slots, by which a plant needs a new state if it is to be held. */
  public int bearableAge() {
    int age = 1;
    while (age < ErrorGrowth.MAX_AGE && expectedRisk(age) < BEARABLE_RISK) {
      age++;
    }
    return age;
  }

  /** Returns what a further error of covariance E, as old as the prediction, adds to that risk. */
  public double carriedRisk(long age, Matrix E) {
    return carriedPrices.get((int) Math.min(age, risks.length - 1)).dot(E);
  }

  /** Returns e'Ge. A pole's angle counts the short way round, and {@code e} is left so. */
  public double risk(double[] e) {
    model.wrap(e);
    return G.quadratic(e);
  }

  /** Writes u = clip(-Kx). */
  public void steer(double[] x, double[] u) {
    steer(x, Double.POSITIVE_INFINITY, u);
  }

  /** Likewise, within a stricter bound than the model's. */
  public void steer(double[] x, double maxForce, double[] u) {
    u[0] = clip(0, -K.rowTimes(0, x), maxForce);
    for (int i = 1; i < u.length; i++) {
      u[i] = clip(i, -K.rowTimes(i, x), maxForce);
    }
  }

  /** Writes u = clip(u* - K(x - x*)), within a stricter bound than the model's. */
  public void steer(double[] x, SetPoint setPoint, double maxForce, double[] u) {
    if (setPoint.isOrigin()) {
      steer(x, maxForce, u);
      return;
    }
    int axis = model.positionIndex();
    for (int i = 0; i < u.length; i++) {
      double sum = setPoint.input().get(i);
      for (int j = 0; j < K.columns(); j++) {
        double error = x[j] - setPoint.state().get(j);
        sum -= K.get(i, j) * (j == axis ? Elementary.clip(error, setPoint.lead()) : error);
      }
      u[i] = clip(i, sum, maxForce);
    }
  }

  /** Returns a value for one input, within the model's bound on it and a further one. */
  public double clip(int input, double value, double maxForce) {
    return Elementary.clip(value, maxForce < maxForces[input] ? maxForce : maxForces[input]);
  }

  /** Tells whether the constructor would build this loop from these. */
  public boolean isOf(PlantModel model, double period, Matrix K, Matrix G) {
    return this.model.equals(model)
        && this.period == period
        && this.K.equals(K)
        && this.G.equals(G);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Loop loop && isOf(loop.model, loop.period, loop.K, loop.G);
  }

  @Override
  public int hashCode() {
    return Objects.hash(model, period, K, G);
  }
}
