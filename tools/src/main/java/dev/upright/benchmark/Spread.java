package dev.upright.benchmark;

import org.HdrHistogram.Histogram;

/** Percentiles of a time, in µs. */
record Spread(long samples, double medianUs, double p99Us, double worstUs) {
  /** Returns a histogram for times in ns. */
  static Histogram histogram() {
    return new Histogram(3);
  }

  static Spread of(Histogram nanos) {
    return new Spread(
        nanos.getTotalCount(),
        nanos.getValueAtPercentile(50) / 1e3,
        nanos.getValueAtPercentile(99) / 1e3,
        nanos.getMaxValue() / 1e3);
  }
}
