package dev.upright.control;

/** The gain that minimises the sum of x'Qx + u'Ru for x⁺ = Ax + Bu. Immutable. */
public final class Lqr {
  private final Weights weights;
  private final Matrix K;
  private final Matrix P;
  private final Matrix G;

  private Lqr(Weights weights, Matrix K, Matrix P, Matrix G) {
    this.weights = weights;
    this.K = K;
    this.P = P;
    this.G = G;
  }

  /**
   * Designs the regulator for a discrete plant.
   *
   * @throws DesignException if no optimal gain stabilises the plant
   */
  public static Lqr design(LinearSystem plant, Weights weights) {
    Matrix P = Riccati.solve(plant, weights);
    Matrix K = Riccati.gain(plant, weights, P);
    // G = K'(R + B'PB)K
    Matrix G = K.transpose().sandwich(weights.R().plus(plant.B().transpose().sandwich(P)));
    return new Lqr(weights, K, P, G.symmetrised());
  }

  public Weights weights() {
    return weights;
  }

  /** Returns the gain of u = -Kx. */
  public Matrix K() {
    return K;
  }

  /** Returns the cost to go: x'Px from the state x. */
  public Matrix P() {
    return P;
  }

  /** Returns the price of error: acting on an estimate that is off by e costs e'Ge more. */
  public Matrix G() {
    return G;
  }
}
