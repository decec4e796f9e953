package dev.upright.gp;

/** A kernel's values by whole lag, in a direct-mapped table of fixed size. */
final class LagCache {
  private static final int ENTRIES = 2048;

  private final Kernel kernel;
  private final long[] lags = new long[ENTRIES];
  private final double[] values = new double[ENTRIES];

  LagCache(Kernel kernel) {
    this.kernel = kernel;
    // Every entry starts by naming lag 0, which is looked for only in the first.
    values[0] = kernel.covariance(0);
  }

  double covariance(long difference) {
    long lag = Math.abs(difference);
    int entry = (int) (lag & (ENTRIES - 1));
    if (lags[entry] != lag) {
      lags[entry] = lag;
      values[entry] = kernel.covariance(lag);
    }
    return values[entry];
  }
}
