package dev.upright.chart;

import dev.upright.predict.Predictors;
import dev.upright.schedule.Schedulers;
import java.util.List;

/** How a series is drawn. Two styles differ in more than colour, so that they also do in grey. */
public final class SeriesStyle {
  /** Okabe and Ito's palette, which stays distinct under colour blindness. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

  /** The lengths of strokes and gaps, in line widths. */
  private static final List<List<Integer>> DASHES =
      List.of(
          List.of(),
          List.of(4, 2),
          List.of(1, 2),
          List.of(5, 2, 1, 2),
          List.of(8, 2),
          List.of(2, 2),
          List.of(5, 2, 1, 2, 1, 2),
          List.of(3, 5));

  private static final List<Marker> MARKERS = List.of(Marker.values());

  private final int colour;
  private final int marker;
  private final int dash;
  private final boolean hollow;

  private SeriesStyle(int colour, int marker, int dash, boolean hollow) {
    this.colour = colour;
    this.marker = marker;
    this.dash = dash;
    this.hollow = hollow;
  }

  /** Returns the style of a series that is no method, by its place in the chart. */
  public static SeriesStyle numbered(int place) {
    return new SeriesStyle(place, place, place, false);
  }

  /**
   * Returns a method's style, which is the same in every figure. The predictor picks the dashes,
   * and with the scheduler the marker and the colour.
   *
   * @param variant whether it has alarms or is otherwise a second form, which makes it hollow
   */
  public static SeriesStyle ofMethod(String scheduler, String predictor, boolean variant) {
    int s = Schedulers.ALL.names().indexOf(scheduler);
    int p = Predictors.ALL.names().indexOf(predictor);
    // With these factors, no two methods of a comparison have both marker and colour in common.
    return new SeriesStyle(s + 4 * p, s + 4 * p, p, variant);
  }

  String colour() {
    return COLOURS.get(Math.floorMod(colour, COLOURS.size()));
  }

  Marker marker() {
    return MARKERS.get(Math.floorMod(marker, MARKERS.size()));
  }

  List<Integer> dashes() {
    return DASHES.get(Math.floorMod(dash, DASHES.size()));
  }

  boolean isHollow() {
    return hollow;
  }
}
