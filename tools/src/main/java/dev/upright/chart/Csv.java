package dev.upright.chart;

/** The cells of a CSV file. */
public final class Csv {
  private Csv() {}

  /** A value that is not finite leaves the cell empty. */
  static String number(double value) {
    return Double.isFinite(value) ? Double.toString(value) : "";
  }

  /** A spreadsheet runs a cell that starts like a formula, quoted or not, unless ' comes first. */
  static String quoted(String text) {
    String start = text.stripLeading();
    boolean formula = !start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0;
    return '"' + (formula ? "'" : "") + text.replace("\"", "\"\"") + '"';
  }

  /** Leaves a number or a plain name as it is, and quotes anything else. */
  public static String cell(String text) {
    return text.matches("(\\w[\\w./-]*|[-+]?[\\d.]+([eE][-+]?\\d+)?)?") ? text : quoted(text);
  }
}
