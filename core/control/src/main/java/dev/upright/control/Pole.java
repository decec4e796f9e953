package dev.upright.control;

import java.util.Locale;

/** An eigenvalue. A discrete mode is stable if its pole's magnitude is below 1. */
public record Pole(double real, double imaginary) {
  public double magnitude() {
    return StrictMath.hypot(real, imaginary);
  }

  @Override
  public String toString() {
    return imaginary == 0
        ? String.format(Locale.ROOT, "%.6g", real)
        : String.format(Locale.ROOT, "%.6g%+.6gi", real, imaginary);
  }
}
