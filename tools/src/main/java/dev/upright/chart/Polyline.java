package dev.upright.chart;

import java.util.stream.IntStream;

/** The SVG path of a line, which stays small however many points the line has. */
final class Polyline {
  /** Of the points within this width, in pt, only the first, last, lowest and highest are drawn. */
  private static final double RESOLUTION = 0.25;

  private Polyline() {}

  /** Returns the path through points from left to right. A y that is NaN leaves a gap. */
  static String through(double[] xs, double[] ys) {
    StringBuilder path = new StringBuilder();
    int first = 0;
    while (first < xs.length) {
      if (Double.isNaN(ys[first])) {
        first++;
        continue;
      }
      int last = first;
      int lowest = first;
      int highest = first;
      while (last + 1 < xs.length
          && !Double.isNaN(ys[last + 1])
          && xs[last + 1] - xs[first] < RESOLUTION) {
        last++;
        lowest = ys[last] < ys[lowest] ? last : lowest;
        highest = ys[last] > ys[highest] ? last : highest;
      }
      for (int i : IntStream.of(first, lowest, highest, last).sorted().distinct().toArray()) {
        path.append(i == 0 || Double.isNaN(ys[i - 1]) ? 'M' : 'L').append(Svg.point(xs[i], ys[i]));
      }
      first = last + 1;
    }
    return path.toString();
  }
}
