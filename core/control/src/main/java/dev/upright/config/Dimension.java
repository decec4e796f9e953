package dev.upright.config;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a key measures, and so which units a user may type after its number. */
public enum Dimension {
  /** A number that takes no unit. */
  NONE("a plain number", Map.of()),
  SHARE("a share", units("%|percent", 0.01)),
  TIME(
      "a time",
      units(
          "s|sec|secs|second|seconds", 1,
          "ms|msec|millisecond|milliseconds", 1e-3,
          "us|µs|μs", 1e-6,
          "min|minute|minutes", 60,
          "h|hour|hours", 3600)),
  ANGLE(
      "an angle",
      units("rad|radian|radians", 1, "mrad", 1e-3, "deg|degree|degrees|°", Math.PI / 180)),
  LENGTH("a length", units("m", 1, "cm", 1e-2, "mm", 1e-3, "um|µm|μm", 1e-6)),
  MASS("a mass", units("kg", 1, "g", 1e-3)),
  FORCE("a force", units("N", 1, "mN", 1e-3)),
  TORQUE("a torque", units("N m", 1, "N cm", 1e-2, "mN m|N mm", 1e-3)),
  INERTIA("an inertia", units("kg m^2", 1, "kg cm^2", 1e-4, "g cm^2", 1e-7, "g mm^2", 1e-9)),
  SPEED("a speed", units("m/s", 1, "cm/s", 1e-2, "mm/s", 1e-3)),
  ANGULAR_SPEED(
      "an angular speed", units("rad/s", 1, "deg/s|°/s", Math.PI / 180, "rpm", Math.PI / 30));

  private static final Pattern QUANTITY =
      Pattern.compile(
          "([-+]?(?:\\d{1,40}\\.?\\d{0,40}|\\.\\d{1,40})(?:[eE][-+]?\\d{1,3})?+)(\\D.*)");

  private final String noun;

  /** By its spellings, of which the first is the symbol, one of each unit in the SI unit. */
  @SuppressWarnings("ImmutableEnumChecker") // Never changed.
  private final Map<String, Double> units;

  Dimension(String noun, Map<String, Double> units) {
    this.noun = noun;
    this.units = units;
  }

  private static Map<String, Double> units(Object... spellingsAndSizes) {
    Map<String, Double> units = new LinkedHashMap<>();
    for (int i = 0; i < spellingsAndSizes.length; i += 2) {
      units.put((String) spellingsAndSizes[i], ((Number) spellingsAndSizes[i + 1]).doubleValue());
    }
    return units;
  }

  /** Returns the symbol of the SI unit, which is empty for a share or a plain number. */
  public String symbol() {
    return this == NONE || this == SHARE ? "" : symbolOf(units.keySet().iterator().next());
  }

  /** Returns the dimension whose SI unit has this symbol, or else {@link #NONE}. */
  public static Dimension of(String symbol) {
    return Arrays.stream(values())
        .filter(dimension -> compact(dimension.symbol()).equals(compact(symbol)))
        .findFirst()
        .orElse(NONE);
  }

  /** Returns a regular expression, for a JSON Schema, of a number with one of its units. */
  public String pattern() {
    String spellings = compact(String.join("|", units.keySet()));
    return "^[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)? *("
        + spellings.replaceAll("(?<=[Ng])(?=[cm])", "[ *·]?").replace("2", "(\\^?2|²)")
        + ")$";
  }

  /** Tells whether text is a number with something after it. */
  static boolean hasUnit(String text) {
    Matcher quantity = QUANTITY.matcher(text);
    return quantity.matches() && quantity.group(2).matches("\\h*[\\p{L}%°].*");
  }

  /** Returns a number and its unit in the SI unit, or nothing if it is no unit of this. */
  OptionalDouble toSi(String text) {
    Matcher quantity = QUANTITY.matcher(text);
    if (!quantity.matches()) {
      return OptionalDouble.empty();
    }
    String typed = "|" + compact(quantity.group(2)) + "|";
    // In decimal, so that 70 ms is the very number that 0.07 is.
    BigDecimal number = new BigDecimal(quantity.group(1));
    return units.entrySet().stream()
        .filter(unit -> ("|" + compact(unit.getKey()) + "|").contains(typed))
        .mapToDouble(unit -> number.multiply(BigDecimal.valueOf(unit.getValue())).doubleValue())
        .findFirst();
  }

  /** Makes N·m, N*m and Nm one spelling. */
  private static String compact(String unit) {
    return unit.replaceAll("[\\h*·^]", "").replace('²', '2');
  }

  /** Says what would be right. */
  String advice() {
    if (this == NONE) {
      return "a finite number with no unit";
    }
    String symbols =
        units.keySet().stream().map(Dimension::symbolOf).collect(Collectors.joining(", "));
    return noun + (this == SHARE ? ", such as 0.05 or 5%" : ", in one of " + symbols);
  }

  private static String symbolOf(String spellings) {
    return spellings.split("\\|", 2)[0];
  }
}
