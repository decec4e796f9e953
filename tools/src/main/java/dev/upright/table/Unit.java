package dev.upright.table;

import dev.upright.config.BadInputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A unit that a column may be in. */
public enum Unit {
  SECOND("s", "s|secs?|seconds?", 1),
  MILLISECOND("s", "ms|msecs?|millis|milliseconds?", 1e-3),
  MICROSECOND("s", "us|[µμ]s|usecs?|micros|microseconds?", 1e-6),
  NANOSECOND("s", "ns|nsecs?|nanos|nanoseconds?", 1e-9),
  METRE("m", "m|metres?|meters?", 1),
  CENTIMETRE("m", "cm", 1e-2),
  MILLIMETRE("m", "mm", 1e-3),
  RADIAN("rad", "rad|radians?", 1),
  MILLIRADIAN("rad", "mrad", 1e-3),
  DEGREE("rad", "deg|degrees?|°", Math.PI / 180),
  NEWTON("N", "n|newtons?", 1);

  private final String siSymbol;
  private final Pattern spellings;
  private final double inSi;

  Unit(String siSymbol, String spellings, double inSi) {
    this.siSymbol = siSymbol;
    this.spellings = Pattern.compile(spellings);
    this.inSi = inSi;
  }

  /**
   * Reads a unit that the user gave.
   *
   * @param where the key or option that it came from
   * @throws BadInputException unless it measures the same thing as {@code like}
   */
  public static Unit parse(String where, String name, Unit like) {
    Unit unit = named(name);
    if (unit == null || !unit.measuresSameAs(like)) {
      throw new BadInputException(
          "%s: found the unit '%s'; expected one of %s"
              .formatted(where, Heading.shorten(name, 40), like.alternatives()));
    }
    return unit;
  }

  /** Returns null if no unit is spelled so. */
  public static @Nullable Unit named(String name) {
    String lower = name.strip().toLowerCase(Locale.ROOT);
    for (Unit unit : values()) {
      if (unit.spellings.matcher(lower).matches()) {
        return unit;
      }
    }
    return null;
  }

  /** One of this unit, in the SI unit. */
  public double inSi() {
    return inSi;
  }

  public boolean measuresSameAs(Unit other) {
    return siSymbol.equals(other.siSymbol);
  }

  /** The symbols of all units that measure what this does, for a message. */
  public String alternatives() {
    return Arrays.stream(values())
        .filter(this::measuresSameAs)
        .map(Unit::toString)
        .collect(Collectors.joining(", "));
  }

  @Override
  public String toString() {
    return this == NEWTON ? siSymbol : spellings.pattern().split("\\|", 2)[0];
  }
}
