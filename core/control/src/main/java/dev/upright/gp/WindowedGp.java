package dev.upright.gp;

/**
 * Zero-mean Gaussian processes over the slot index, one for each component of a vector, trained on
 * the newest few points. The components share their slots and kernel, and so their variance.
 *
 * <p>With n points, adding one costs O(n²), and O(n) if they are evenly spaced. A mean costs O(n)
 * per component once the points stand still, and also when each slot's prediction is added as the
 * next point. No result depends on what was asked before. Allocates nothing after construction. For
 * one thread.
 */
public final class WindowedGp {
  private final int window;
  private final Gram gram;

  /** By component, then by point, oldest first. */
  private final double[][] y;

  /** (K + σ²I)⁻¹y by component, while {@link #solved}. */
  private final double[][] alpha;

  private final double[] k;
  private boolean solved;

  /** Creates a process with no points, which keeps at most {@code window} of them. */
  public WindowedGp(Kernel kernel, int components, int window) {
    if (components < 1 || window < 1) {
      throw new IllegalArgumentException(
          "a GP's components and window must be at least 1, not " + components + " and " + window);
    }
    this.window = window;
    gram = new Gram(kernel, window);
    y = new double[components][window];
    alpha = new double[components][window];
    k = new double[window];
  }

  /**
   * Adds a copy of a point, and drops the oldest if the window is full. A process fed its own
   * predictions can diverge, which is a result and no error: a value that is not finite spoils its
   * component's mean until it leaves the window, and nothing else.
   *
   * @throws IllegalArgumentException if the slot is not after the newest point's
   */
  public void add(long slot, double[] value) {
    if (gram.size() > 0 && slot <= gram.newest()) {
      throw new IllegalArgumentException(
          "slot " + slot + " must come after the newest point, at " + gram.newest());
    }
    if (gram.size() == window) {
      gram.dropOldest();
      for (double[] component : y) {
        System.arraycopy(component, 1, component, 0, window - 1);
      }
    }
    for (int c = 0; c < y.length; c++) {
      y[c][gram.size()] = value[c];
    }
    gram.append(slot);
    solved = false;
  }

  /** Drops the points at or after a slot. Those that they pushed out of the window stay lost. */
  public void forgetFrom(long slot) {
    while (gram.size() > 0 && gram.newest() >= slot) {
      gram.dropNewest();
      solved = false;
    }
  }

  /** Drops every point. */
  public void clear() {
    forgetFrom(Long.MIN_VALUE);
  }

  /** Writes each component's posterior mean k'(K + σ²I)⁻¹y at any slot, past or future. */
  public void mean(long slot, double[] into) {
    // The product can be bracketed two ways. Recursive use changes y every slot but not k; direct
    // use changes k but seldom y.
    if (gram.isNext(slot)) {
      project(gram.nextWeights(), y, into);
      return;
    }
    if (!solved) {
      for (int c = 0; c < y.length; c++) {
        System.arraycopy(y[c], 0, alpha[c], 0, gram.size());
        gram.solve(alpha[c]);
      }
      solved = true;
    }
    gram.covariances(slot, k);
    project(k, alpha, into);
  }

  /** Returns the posterior variance of each component without its noise. It is never negative. */
  public double variance(long slot) {
    return gram.variance(slot);
  }

  private void project(double[] weights, double[][] components, double[] into) {
    for (int c = 0; c < components.length; c++) {
      into[c] = gram.dot(weights, components[c]);
    }
  }
}
