package dev.upright.gp;

/**
 * The Gram matrix K + σ²I of a sliding window of slots, kept as its Cholesky factor L.
 *
 * <p>K depends only on the slots' offsets from the oldest, and row i of L only on the first i + 1
 * of those. So rows outlive their points, and serve again when the same offsets come back: an
 * evenly spaced window slides with no arithmetic. Any other change costs O(n²). Rounding cannot
 * build up, since each entry of LL' is set afresh from the kernel and leaves within n updates.
 */
final class Gram {
  private final LagCache kernel;
  private final double nugget;
  private final double[][] L;
  private final long[] offsets;
  private final double[] work;

  /** By the newest point's row: the forecast of the slot after it. */
  private final Forecast[] forecasts;

  private long oldest;
  private int size;

  /** How many rows of L match {@link #offsets}; at least {@link #size}. */
  private int validRows;

  /** The weight of each point in the next slot's mean, and that slot's variance. */
  private static final class Forecast {
    final double[] weights;
    double variance;
    boolean valid;

    Forecast(int points) {
      weights = new double[points];
    }
  }

  Gram(Kernel kernel, int capacity) {
    this.kernel = new LagCache(kernel);
    nugget = kernel.nugget();
    L = new double[capacity][];
    offsets = new long[capacity];
    work = new double[capacity];
    forecasts = new Forecast[capacity];
    for (int i = 0; i < capacity; i++) {
      L[i] = new double[i + 1];
      forecasts[i] = new Forecast(i + 1);
    }
  }

  int size() {
    return size;
  }

  /** Returns the newest point's slot. There must be one. */
  long newest() {
    return oldest + offsets[size - 1];
  }

  /** Tells whether there are points and the slot comes straight after them. */
  boolean isNext(long slot) {
    return size > 0 && slot == newest() + 1;
  }

  void append(long slot) {
    if (size == 0) {
      oldest = slot;
    }
    if (size == validRows || offsets[size] != slot - oldest) {
      // The new row is [v' d] with Lv = k and d² = k(0) - v'v + σ².
      L[size][size] = Math.sqrt(condition(slot, L[size]) + nugget);
      offsets[size] = slot - oldest;
      forecasts[size].valid = false;
      validRows = size + 1;
    }
    size++;
  }

  void dropNewest() {
    size--;
  }

  void dropOldest() {
    size--;
    if (size == 0) {
      return;
    }
    long step = offsets[1];
    oldest += step;
    if (isEvenlySpaced(step)) {
      return;
    }
    // Without its first row L is [x M], and the new factor is that of MM' + xx'. Givens rotations
    // fold x into M column by column, while M moves up and left into place.
    for (int i = 0; i < size; i++) {
      work[i] = L[i + 1][0];
      offsets[i] = offsets[i + 1] - step;
      forecasts[i].valid = false;
    }
    for (int j = 0; j < size; j++) {
      double diagonal = L[j + 1][j + 1];
      double radius = Math.sqrt(diagonal * diagonal + work[j] * work[j]);
      double cosine = diagonal / radius;
      double sine = work[j] / radius;
      L[j][j] = radius;
      for (int i = j + 1; i < size; i++) {
        double entry = L[i + 1][j + 1];
        L[i][j] = cosine * entry + sine * work[i];
        work[i] = cosine * work[i] - sine * entry;
      }
    }
    validRows = size;
  }

  /** Writes k, the covariance of a slot with each point. */
  void covariances(long slot, double[] k) {
    for (int i = 0; i < size; i++) {
      k[i] = kernel.covariance(slot - oldest - offsets[i]);
    }
  }

  /** Returns k(0) - k'(K + σ²I)⁻¹k. */
  double variance(long slot) {
    return isNext(slot) ? forecast().variance : condition(slot, work);
  }

  /** Returns (K + σ²I)⁻¹k for the slot after the newest, in an array that must not be changed. */
  double[] nextWeights() {
    return forecast().weights;
  }

  /** Replaces y by (K + σ²I)⁻¹y. */
  void solve(double[] y) {
    solveLower(y);
    solveUpper(y);
  }

  /** Returns ln det(K + σ²I). */
  double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += StrictMath.log(L[i][i]);
    }
    return 2 * sum;
  }

  /** Returns a'b for two vectors with an entry per point. */
  double dot(double[] a, double[] b) {
    return dot(a, b, size);
  }

  private static double dot(double[] a, double[] b, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private boolean isEvenlySpaced(long step) {
    for (int i = 1; i < size; i++) {
      if (offsets[i + 1] - offsets[i] != step) {
        return false;
      }
    }
    return true;
  }

  private Forecast forecast() {
    Forecast forecast = forecasts[size - 1];
    if (!forecast.valid) {
      forecast.variance = condition(newest() + 1, forecast.weights);
      solveUpper(forecast.weights);
      forecast.valid = true;
    }
    return forecast;
  }

  /** Writes v = L⁻¹k and returns the slot's variance k(0) - v'v, kept from rounding below 0. */
  private double condition(long slot, double[] v) {
    covariances(slot, v);
    solveLower(v);
    return Math.max(0, kernel.covariance(0) - dot(v, v));
  }

  private void solveLower(double[] y) {
    for (int i = 0; i < size; i++) {
      y[i] = (y[i] - dot(L[i], y, i)) / L[i][i];
    }
  }

  private void solveUpper(double[] y) {
    for (int i = size - 1; i >= 0; i--) {
      double[] row = L[i];
      double solved = y[i] / row[i];
      y[i] = solved;
      for (int j = 0; j < i; j++) {
        y[j] -= row[j] * solved;
      }
    }
  }
}
