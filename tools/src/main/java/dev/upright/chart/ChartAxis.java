package dev.upright.chart;

/**
 * What an axis of a chart measures.
 *
 * @param unit empty for a count or a ratio
 */
public record ChartAxis(String label, String unit, boolean logarithmic) {
  public static ChartAxis of(String label, String unit) {
    return new ChartAxis(label, unit, false);
  }

  /** An axis on which values of zero or less leave gaps. */
  public static ChartAxis log(String label, String unit) {
    return new ChartAxis(label, unit, true);
  }

  String title() {
    return withUnit(label);
  }

  String withUnit(String name) {
    return unit.isEmpty() ? name : name + " (" + unit + ")";
  }

  boolean shows(double value) {
    return Double.isFinite(value) && (!logarithmic || value > 0);
  }
}
