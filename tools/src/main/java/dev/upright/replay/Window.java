package dev.upright.replay;

import dev.upright.chart.Chart;
import dev.upright.chart.ChartAxis;
import dev.upright.scenario.Scenario;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** A chart over a span of slots. Where one point stands for many slots, it shows their peak. */
final class Window {
  private static final int MAX_POINTS = 2000;

  private final String title;
  private final ChartAxis axis;
  private final long from;
  private final long stride;
  private final int points;
  private final Map<String, double[]> series = new LinkedHashMap<>();

  Window(String title, ChartAxis axis, long from, long until) {
    this.title = title;
    this.axis = axis;
    this.from = from;
    stride = (until - from) / MAX_POINTS + 1;
    points = (int) ((until - from + stride - 1) / stride);
  }

  void add(String name, long slot, double value) {
    long point = Math.floorDiv(slot - from, stride);
    if (point >= 0 && point < points && !Double.isNaN(value)) {
      double[] values = series.computeIfAbsent(name, key -> blank());
      double peak = values[(int) point];
      values[(int) point] = Math.abs(peak) > Math.abs(value) ? peak : value;
    }
  }

  private double[] blank() {
    double[] values = new double[points];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  Chart chart(Scenario scenario) {
    double[] times =
        IntStream.range(0, points).mapToDouble(i -> scenario.timeOf(from + i * stride)).toArray();
    Chart chart = Chart.of(title, ChartAxis.of("time", "s"), axis, times);
    series.forEach(chart::line);
    return chart;
  }
}
