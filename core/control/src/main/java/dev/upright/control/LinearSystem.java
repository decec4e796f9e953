package dev.upright.control;

/** The plant x⁺ = Ax + Bu, or dx/dt = Ax + Bu before it is {@linkplain #discretise discretised}. */
public record LinearSystem(Matrix A, Matrix B) {
  /** Throws {@link DesignException} if the sizes disagree or an entry is not finite. */
  public LinearSystem {
    if (A.rows() == 0 || B.columns() == 0) {
      throw new DesignException("a plant needs at least one state and one input");
    }
    DesignException.requireSize("A", A, A.rows(), A.rows());
    DesignException.requireSize("B", B, A.rows(), B.columns());
    DesignException.requireFinite("A", A);
    DesignException.requireFinite("B", B);
  }

  public int states() {
    return A.rows();
  }

  public int inputs() {
    return B.columns();
  }

  /**
   * Returns this continuous plant as sampled every {@code period} seconds, its input held between.
   */
  public LinearSystem discretise(double period) {
    if (!(period > 0 && Double.isFinite(period))) {
      throw new DesignException("the period is " + period + " s but must be positive and finite");
    }
    int n = states();
    int m = inputs();
    // exp([A B; 0 0] T) = [Ad Bd; 0 I]
    Matrix E = Exponential.of(A.beside(B).above(Matrix.zeros(m, n + m)).times(period));
    if (!E.isFinite()) {
      throw new DesignException(
          "the plant grows beyond any finite number within one period of " + period + " s");
    }
    return new LinearSystem(E.block(0, 0, n, n), E.block(0, n, n, m));
  }

  /** Returns A - BK, the dynamics under u = -Kx. */
  public Matrix closedLoop(Matrix K) {
    return A.minus(B.times(K));
  }
}
