package dev.upright.control;

/** The matrix exponential, by scaling and squaring. */
final class Exponential {
  /** For a norm under 1/2, the first term left out is below 1e-22. */
  private static final int TERMS = 18;

  private Exponential() {}

  static Matrix of(Matrix M) {
    // exp(M) = exp(M / 2ˢ) squared s times
    int squarings = Math.max(0, Math.getExponent(M.norm()) + 2);
    Matrix X = M.times(Math.scalb(1.0, -squarings));
    Matrix I = Matrix.identity(M.rows());
    // F = exp(X) - I = X (I + X/2 (I + X/3 (...))). Kept apart from I, a slow mode is not rounded
    // away by the scaling that a fast one calls for.
    Matrix F = Matrix.zeros(M.rows(), M.rows());
    for (int term = TERMS; term >= 1; term--) {
      F = X.times(I.plus(F)).times(1.0 / term);
    }
    for (int i = 0; i < squarings; i++) {
      F = F.times(F).plus(F.times(2));
    }
    return I.plus(F);
  }
}
