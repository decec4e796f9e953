package dev.upright.analog;

import dev.upright.control.Matrix;
import dev.upright.control.Spectrum;

/**
 * The estimator of least mean square error for a signal q of covariance S, heard as y = √P H q + n
 * with n ~ N(0, N₀ I). Immutable.
 */
public final class Mmse {
  private final Matrix channel;
  private final Matrix G;
  private final Matrix V;

  private Mmse(Matrix channel, Matrix G, Matrix V) {
    this.channel = channel;
    this.G = G;
    this.V = V;
  }

  /**
   * Returns the estimator for one slot's fading H.
   *
   * @param S the prior covariance, which may be singular
   * @param power P, zero or more
   * @param noise N₀, above zero and in the unit of the power
   */
  public static Mmse of(Matrix H, Matrix S, double power, double noise) {
    if (!(power >= 0 && noise > 0 && Double.isFinite(power + noise))) {
      throw new IllegalArgumentException(
          "the power must be at least 0 and the noise above 0, not " + power + " and " + noise);
    }
    if (!H.isFinite() || !S.isFinite()) {
      throw new IllegalArgumentException("the fading and the prior covariance must be finite");
    }
    // With C = √P H the paper has G = SC' (CSC' + N₀I)⁻¹ and V = S - GCS. Both lose N₀ to rounding
    // once S is large, as it is for a plant long unheard. With S = LL' they equal
    // V = N₀ L (L'C'CL + N₀I)⁻¹ L' and G = VC' / N₀, where nothing cancels.
    Matrix C = H.times(Math.sqrt(power));
    Matrix L = Spectrum.squareRoot(S);
    Matrix CL = C.times(L);
    Matrix information = CL.transpose().times(CL).plus(Matrix.identity(S.rows()).times(noise));
    Matrix spread = L.times(information.solve(L.transpose())).symmetrised();
    return new Mmse(C, spread.times(C.transpose()), spread.times(noise));
  }

  /** Returns the gain. */
  public Matrix G() {
    return G;
  }

  /** Returns the covariance of the estimate's error. */
  public Matrix V() {
    return V;
  }

  /** Returns m + G (y - √P H m) for the prior mean m. The paper's G y is the case m = 0. */
  public double[] estimate(double[] y, double[] priorMean) {
    double[] surprise = new double[channel.rows()];
    for (int i = 0; i < surprise.length; i++) {
      surprise[i] = y[i] - channel.rowTimes(i, priorMean);
    }
    double[] estimate = new double[G.rows()];
    for (int i = 0; i < estimate.length; i++) {
      estimate[i] = priorMean[i] + G.rowTimes(i, surprise);
    }
    return estimate;
  }
}
