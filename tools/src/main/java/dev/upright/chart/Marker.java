package dev.upright.chart;

/** The shapes that tell series apart without colour. Each is an SVG path about 5 units across. */
enum Marker {
  CIRCLE("M-2.2 0A2.2 2.2 0 0 0 2.2 0A2.2 2.2 0 0 0 -2.2 0Z"),
  SQUARE("M-2 -2H2V2H-2Z"),
  UP("M0 -2.8L2.6 1.8H-2.6Z"),
  DIAMOND("M0 -2.9L2.3 0L0 2.9L-2.3 0Z"),
  DOWN("M0 2.8L2.6 -1.8H-2.6Z"),
  PLUS("M-.8 -2.7H.8V-.8H2.7V.8H.8V2.7H-.8V.8H-2.7V-.8H-.8Z"),
  LEFT("M-2.8 0L1.8 2.6V-2.6Z"),
  STAR("M0 -3.2L.8 -1.1L3 -1L1.3 .4L1.9 2.6L0 1.3L-1.9 2.6L-1.3 .4L-3 -1L-.8 -1.1Z"),
  CROSS(
      "M0 -1.1L1.4 -2.5L2.5 -1.4L1.1 0L2.5 1.4L1.4 2.5L0 1.1L-1.4 2.5L-2.5 1.4L-1.1 0L-2.5 -1.4L-1.4 -2.5Z"),
  RIGHT("M2.8 0L-1.8 2.6V-2.6Z"),
  HOURGLASS("M-2.2 -2.4H2.2L-2.2 2.4H2.2Z"),
  BOW_TIE("M-2.4 -2.2V2.2L2.4 -2.2V2.2Z"),
  BAR("M-1 -3H1V3H-1Z");

  private final String path;

  Marker(String path) {
    this.path = path;
  }

  String path() {
    return path;
  }
}
