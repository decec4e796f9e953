package dev.upright.chart;

import java.util.Arrays;

/** The values of one line, set of points or set of bars, each with an interval where it has one. */
final class Series {
  enum Form {
    LINE,
    SCATTER,
    BARS
  }

  final String name;
  final Form form;
  final double[] y;
  final double[] low;
  final double[] high;
  SeriesStyle style;

  Series(String name, Form form, SeriesStyle style, double[] y) {
    this.name = name;
    this.form = form;
    this.style = style;
    this.y = y.clone();
    low = new double[y.length];
    Arrays.fill(low, Double.NaN);
    high = low.clone();
  }

  boolean hasInterval(int point) {
    return Double.isFinite(low[point]) && Double.isFinite(high[point]);
  }

  boolean hasIntervals() {
    return Arrays.stream(high).anyMatch(Double::isFinite);
  }
}
