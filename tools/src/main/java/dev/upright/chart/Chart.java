package dev.upright.chart;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One figure of a {@link Page}: series that share their x values. A value that is not finite leaves
 * a gap, so series with different x values can be padded with NaN.
 */
public final class Chart {
  private final String title;
  private final ChartAxis xAxis;
  private final ChartAxis yAxis;
  private final double[] x;
  private final List<String> categories;
  private final List<Series> series = new ArrayList<>();

  private static final class Series {
    final String name;
    final String style;
    final double[] y;

    Series(String name, String style, double[] y) {
      this.name = name;
      this.style = style;
      this.y = y;
    }
  }

  private Chart(
      String title, ChartAxis xAxis, ChartAxis yAxis, double[] x, List<String> categories) {
    this.title = title;
    this.xAxis = xAxis;
    this.yAxis = yAxis;
    this.x = x;
    this.categories = categories;
  }

  /** A chart over numbers, which may come in any order. */
  public static Chart of(String title, ChartAxis xAxis, ChartAxis yAxis, double[] x) {
    return new Chart(title, xAxis, yAxis, x.clone(), List.of());
  }

  /** A chart over named things, usually of bars. */
  public static Chart of(String title, String label, ChartAxis yAxis, List<String> categories) {
    double[] places = IntStream.range(0, categories.size()).asDoubleStream().toArray();
    return new Chart(title, ChartAxis.of(label, ""), yAxis, places, List.copyOf(categories));
  }

  public Chart line(String name, double[] y) {
    return add(name, "line", y);
  }

  /** Adds values that each hold until the next. */
  public Chart step(String name, double[] y) {
    return add(name, "step", y);
  }

  public Chart scatter(String name, double[] y) {
    return add(name, "scatter", y);
  }

  /** Adds bars, beside any that the chart has. */
  public Chart bars(String name, double[] y) {
    return add(name, "bars", y);
  }

  private Chart add(String name, String style, double[] y) {
    if (y.length != x.length) {
      throw new IllegalArgumentException(
          "%s has %d values for %d points".formatted(name, y.length, x.length));
    }
    series.add(new Series(name, style, y.clone()));
    return this;
  }

  String title() {
    return title;
  }

  /** What chart.js draws. uPlot wants x to rise, and null for a gap. */
  ObjectNode toJson() {
    List<Integer> order =
        IntStream.range(0, x.length)
            .filter(i -> xAxis.shows(x[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> x[i]))
            .toList();
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    describe(json.putObject("x"), xAxis);
    describe(json.putObject("y"), yAxis);
    categories.forEach(json.putArray("categories")::add);
    ArrayNode data = json.putArray("data");
    fill(data.addArray(), x, xAxis, order);
    ArrayNode styles = json.putArray("series");
    for (Series one : series) {
      styles.addObject().put("name", one.name).put("style", one.style);
      fill(data.addArray(), one.y, yAxis, order);
    }
    return json;
  }

  /** Every value as it was given, with an empty cell for one that is not finite. */
  String toCsv() {
    StringBuilder csv = new StringBuilder(text(xAxis.title()));
    series.forEach(one -> csv.append(',').append(text(yAxis.withUnit(one.name))));
    for (int i = 0; i < x.length; i++) {
      int row = i;
      csv.append('\n').append(categories.isEmpty() ? number(x[i]) : text(categories.get(i)));
      csv.append(series.stream().map(s -> "," + number(s.y[row])).collect(Collectors.joining()));
    }
    return csv.append('\n').toString();
  }

  private static void describe(ObjectNode json, ChartAxis axis) {
    json.put("title", axis.title()).put("log", axis.logarithmic());
  }

  private static void fill(ArrayNode json, double[] values, ChartAxis axis, List<Integer> order) {
    for (int i : order) {
      if (axis.shows(values[i])) {
        json.add(values[i]);
      } else {
        json.addNull();
      }
    }
  }

  private static String number(double value) {
    return Double.isFinite(value) ? Double.toString(value) : "";
  }

  /** A spreadsheet runs a cell that starts like a formula, quoted or not, unless ' comes first. */
  private static String text(String name) {
    String start = name.stripLeading();
    boolean formula = !start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0;
    return '"' + (formula ? "'" : "") + name.replace("\"", "\"\"") + '"';
  }
}
