package dev.upright.chart;

import dev.upright.chart.Series.Form;
import dev.upright.chart.Svg.Anchor;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lays out a chart for one column of a paper. Named things each get a row, so that long names read
 * level. The title is left to the paper's caption.
 */
final class PrintedFigure {
  private static final double EDGE = 3;
  private static final double TOP = 5;
  private static final double RIGHT = Svg.WIDTH - 12;
  private static final double PLOT_HEIGHT = 130;
  private static final double TICK = 2.5;
  private static final double KEY_WIDTH = 22;
  private static final String INK = "#000000";
  private static final String GRID = "#dddddd";

  /** A line with more points than this gets a few markers along it, and not one on each point. */
  private static final int MOST_MARKED = 30;

  private static final int MARKERS_ALONG = 6;

  private final Chart chart;
  private final Svg svg = new Svg();
  private final Scale values;
  private double left;
  private double bottom;

  private PrintedFigure(Chart chart) {
    this.chart = chart;
    DoubleStream all =
        chart.series.stream()
            .flatMap(s -> Stream.of(s.y, s.low, s.high))
            .flatMapToDouble(Arrays::stream);
    values = new Scale(chart.yAxis, all, hasBars());
  }

  static String of(Chart chart) {
    PrintedFigure figure = new PrintedFigure(chart);
    double end = chart.categories.isEmpty() ? figure.overNumbers() : figure.inRows();
    return figure.svg.document(chart.title, figure.note(figure.legend(end)) + EDGE);
  }

  private boolean hasBars() {
    return chart.series.stream().anyMatch(one -> one.form == Form.BARS);
  }

  /** Like each part of the layout, it returns the height at which it ends. */
  private double overNumbers() {
    List<String> title = Svg.wrap(chart.yAxis.title(), PLOT_HEIGHT + 2 * TOP);
    double labels =
        values.ticks().stream().map(values::label).mapToDouble(Svg::width).max().orElse(0);
    left = EDGE + title.size() * Svg.LINE_HEIGHT + labels + 2 * TICK + 2;
    bottom = TOP + PLOT_HEIGHT;
    for (int i = 0; i < title.size(); i++) {
      svg.upwardText(EDGE + (i + 0.4) * Svg.LINE_HEIGHT, (TOP + bottom) / 2, title.get(i));
    }
    DoubleUnaryOperator up = value -> bottom - PLOT_HEIGHT * values.place(value);
    for (BigDecimal tick : values.ticks()) {
      double y = up.applyAsDouble(tick.doubleValue());
      svg.rule(left, y, RIGHT, y, GRID, 0.4);
      svg.rule(left - TICK, y, left, y, INK, 0.5);
      svg.text(left - 2 * TICK, y, Anchor.END, values.label(tick));
    }
    Scale scale = new Scale(chart.xAxis, Arrays.stream(chart.x), false);
    double end = levelAxis(scale, chart.xAxis.title(), RIGHT);
    int[] order = chart.order();
    double[] xs = Arrays.stream(order).mapToDouble(i -> across(scale, chart.x[i], RIGHT)).toArray();
    // The first series is drawn last, and so lies on top.
    for (int place = chart.series.size() - 1; place >= 0; place--) {
      // Intervals at the same x stand side by side, so that none hides another.
      double step =
          chart.series.get(place).hasIntervals() ? Math.min(1.5, 7.0 / chart.series.size()) : 0;
      double shift = step * (place - (chart.series.size() - 1) / 2.0);
      draw(place, order, Arrays.stream(xs).map(x -> x + shift).toArray(), up);
    }
    return end;
  }

  private void draw(int place, int[] order, double[] xs, DoubleUnaryOperator up) {
    Series one = chart.series.get(place);
    double[] ys =
        Arrays.stream(order)
            .mapToDouble(i -> chart.yAxis.shows(one.y[i]) ? up.applyAsDouble(one.y[i]) : Double.NaN)
            .toArray();
    int[] shown = IntStream.range(0, ys.length).filter(i -> !Double.isNaN(ys[i])).toArray();
    if (one.form == Form.LINE && shown.length > 0) {
      svg.curve(Polyline.through(xs, ys), one.style);
    }
    boolean sparse = one.form == Form.LINE && shown.length > MOST_MARKED;
    int stride = sparse ? shown.length / MARKERS_ALONG : 1;
    // Each series starts its markers further on, so that they do not cover each other.
    int first = sparse ? (int) (stride * (place + 0.5) / chart.series.size()) : 0;
    for (int n = 0; n < shown.length; n++) {
      int i = shown[n];
      if (one.hasInterval(order[i])) {
        double low = up.applyAsDouble(one.low[order[i]]);
        svg.interval(xs[i], low, xs[i], up.applyAsDouble(one.high[order[i]]), true, one.style);
      }
      if (n % stride == first) {
        svg.marker(xs[i], ys[i], one.style);
      }
    }
  }

  private double inRows() {
    List<List<String>> names =
        chart.categories.stream().map(name -> Svg.wrap(name, 0.55 * Svg.WIDTH)).toList();
    left =
        EDGE
            + 2 * TICK
            + names.stream().flatMap(List::stream).mapToDouble(Svg::width).max().orElse(0);
    double[] edges = new double[names.size() + 1];
    edges[0] = TOP;
    for (int row = 0; row < names.size(); row++) {
      edges[row + 1] =
          edges[row]
              + 3
              + Math.max(names.get(row).size() * Svg.LINE_HEIGHT, 7 * chart.series.size());
    }
    bottom = edges[names.size()];
    // A bar has its value written after it.
    double right = hasBars() ? RIGHT - 12 : RIGHT;
    double end = levelAxis(values, chart.yAxis.title(), right);
    for (int row = 0; row < names.size(); row++) {
      List<String> lines = names.get(row);
      double middle = (edges[row] + edges[row + 1]) / 2;
      for (int i = 0; i < lines.size(); i++) {
        svg.text(
            left - 2 * TICK,
            middle + (i - (lines.size() - 1) / 2.0) * Svg.LINE_HEIGHT,
            Anchor.END,
            lines.get(i));
      }
      for (int place = 0; place < chart.series.size(); place++) {
        drawInRow(
            chart.series.get(place),
            row,
            middle + 7 * (place - (chart.series.size() - 1) / 2.0),
            right);
      }
      if (row > 0 && chart.series.size() > 1) {
        svg.rule(left, edges[row], right, edges[row], GRID, 0.4);
      }
    }
    return end;
  }

  private void drawInRow(Series one, int row, double y, double right) {
    if (!chart.yAxis.shows(one.y[row])) {
      return;
    }
    SeriesStyle style = chart.styleAt(one, row);
    double x = across(values, one.y[row], right);
    if (one.form == Form.BARS) {
      svg.bar(across(values, 0, right), x, y, 7, style);
      svg.text(x + 5, y, Anchor.START, Scale.rounded(one.y[row]));
    }
    if (one.hasInterval(row)) {
      svg.interval(
          across(values, one.low[row], right),
          y,
          across(values, one.high[row], right),
          y,
          false,
          style);
    }
    svg.marker(x, y, style);
  }

  private double across(Scale scale, double value, double right) {
    return left + (right - left) * scale.place(value);
  }

  /**
   * Draws both axis lines, and marks the level one. A label that would meet the last is left out.
   */
  private double levelAxis(Scale scale, String title, double right) {
    double taken = 0;
    for (BigDecimal tick : scale.ticks()) {
      double x = across(scale, tick.doubleValue(), right);
      svg.rule(x, TOP, x, bottom, GRID, 0.4);
      svg.rule(x, bottom, x, bottom + TICK, INK, 0.5);
      double half = Svg.width(scale.label(tick)) / 2;
      if (x - half >= taken && x + half <= Svg.WIDTH) {
        svg.text(x, bottom + TICK + Svg.LINE_HEIGHT / 2 + 1, Anchor.MIDDLE, scale.label(tick));
        taken = x + half + 3;
      }
    }
    svg.rule(left, TOP, left, bottom, INK, 0.5);
    svg.rule(left, bottom, right, bottom, INK, 0.5);
    double middle = (left + right) / 2;
    double y = bottom + TICK + Svg.LINE_HEIGHT + 2;
    for (String line : Svg.wrap(title, 2 * (Svg.WIDTH - EDGE - middle))) {
      svg.text(middle, y + Svg.LINE_HEIGHT / 2, Anchor.MIDDLE, line);
      y += Svg.LINE_HEIGHT;
    }
    return y + EDGE;
  }

  /**
   * Lists the series in as many columns as fit. Rows with styles of their own are their own key.
   */
  private double legend(double top) {
    if (!chart.categoryStyles.isEmpty() || chart.series.isEmpty()) {
      return top;
    }
    double room = Svg.WIDTH - 2 * EDGE;
    double widest =
        KEY_WIDTH
            + 6
            + chart.series.stream().mapToDouble(one -> Svg.width(one.name)).max().orElseThrow();
    int columns = Math.max(1, Math.min(chart.series.size(), (int) (room / widest)));
    double start = EDGE + Math.max(0, room - columns * widest) / 2;
    double y = top - Svg.LINE_HEIGHT / 2;
    for (int place = 0; place < chart.series.size(); place++) {
      Series one = chart.series.get(place);
      double x = start + place % columns * widest;
      y += place % columns == 0 ? Svg.LINE_HEIGHT : 0;
      if (one.form == Form.LINE) {
        svg.curve("M" + Svg.point(x, y) + "L" + Svg.point(x + KEY_WIDTH - 3, y), one.style);
      }
      svg.marker(x + (KEY_WIDTH - 3) / 2, y, one.style);
      List<String> lines = Svg.wrap(one.name, room - KEY_WIDTH);
      for (int i = 0; i < lines.size(); i++) {
        y += i > 0 ? Svg.LINE_HEIGHT : 0;
        svg.text(x + KEY_WIDTH, y, Anchor.START, lines.get(i));
      }
    }
    return y + Svg.LINE_HEIGHT / 2;
  }

  private double note(double top) {
    double y = top;
    for (String line :
        chart.note.isEmpty() ? List.<String>of() : Svg.wrap(chart.note, Svg.WIDTH - 2 * EDGE)) {
      svg.text(Svg.WIDTH / 2, y + Svg.LINE_HEIGHT / 2 + 1, Anchor.MIDDLE, line);
      y += Svg.LINE_HEIGHT;
    }
    return y;
  }
}
