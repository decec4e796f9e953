package dev.upright.control;

import java.util.function.BiConsumer;
import org.ejml.data.DMatrixRMaj;

/** The slopes of a function, by central differences. For one thread; allocates nothing. */
public final class Jacobian {
  /** Near the cube root of a double's precision, where rounding and curvature balance. */
  private static final double STEP = 1e-6;

  /** A function that writes its value into its second argument. */
  private final BiConsumer<double[], double[]> function;

  private final double[] point;
  private final double[] above;
  private final double[] below;
  private final DMatrixRMaj slopes;

  public Jacobian(int values, int arguments, BiConsumer<double[], double[]> function) {
    this.function = function;
    point = new double[arguments];
    above = new double[values];
    below = new double[values];
    slopes = new DMatrixRMaj(values, arguments);
  }

  /** Returns the slopes at 0. */
  public Matrix atOrigin() {
    return Matrix.copyOf(at(new double[point.length]));
  }

  /** Returns the slopes at x, in a matrix that the next call overwrites. */
  public DMatrixRMaj at(double[] x) {
    System.arraycopy(x, 0, point, 0, point.length);
    for (int j = 0; j < point.length; j++) {
      double step = STEP * Math.max(1, Math.abs(x[j]));
      point[j] = x[j] + step;
      function.accept(point, above);
      point[j] = x[j] - step;
      function.accept(point, below);
      point[j] = x[j];
      for (int i = 0; i < above.length; i++) {
        slopes.set(i, j, (above[i] - below[i]) / (2 * step));
      }
    }
    return slopes;
  }
}
