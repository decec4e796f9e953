package dev.upright.sweep;

import java.util.Arrays;
import java.util.Locale;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * A mean over seeds with its 95% confidence interval. NaN stands for what too few seeds leave open.
 */
record MeanInterval(double mean, double low, double high) {
  private static final double NORMAL_95 = 1.959963984540054;

  /** Student's interval, mean ± t s / √n. No measure is negative, so it is cut off at 0. */
  static MeanInterval of(double[] values) {
    int n = values.length;
    double mean = Arrays.stream(values).average().orElse(Double.NaN);
    if (n < 2) {
      return new MeanInterval(mean, Double.NaN, Double.NaN);
    }
    double variance = Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / (n - 1);
    double half =
        new TDistribution(n - 1).inverseCumulativeProbability(0.975) * Math.sqrt(variance / n);
    return new MeanInterval(mean, Math.max(0, mean - half), mean + half);
  }

  /** Wilson's interval for a share of ones among zeros, which has a width even if all are alike. */
  static MeanInterval ofShare(double[] flags) {
    double p = Arrays.stream(flags).average().orElse(Double.NaN);
    double k = NORMAL_95 * NORMAL_95 / flags.length;
    // (p + k/2 ± √(k p (1 - p) + k²/4)) / (1 + k), with k = z² / n
    double half = Math.sqrt(k * p * (1 - p) + k * k / 4);
    return new MeanInterval(
        p, p == 0 ? 0 : (p + k / 2 - half) / (1 + k), p == 1 ? 1 : (p + k / 2 + half) / (1 + k));
  }

  /** Returns the mean, and then the interval in brackets if it has a width. */
  String text() {
    return high > low ? "%s [%s, %s]".formatted(text(mean), text(low), text(high)) : text(mean);
  }

  private static String text(double value) {
    return Double.isNaN(value)
        ? ""
        : String.format(Locale.ROOT, value >= 100 && value < 1e6 ? "%.0f" : "%.3g", value);
  }
}
