package dev.upright.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;

/** Matrices for tests. */
public final class Matrices {
  private Matrices() {}

  /** Reads rows such as "1 2; 3 4". */
  public static Matrix matrix(String rows) {
    return Matrix.of(
        Arrays.stream(rows.split(";"))
            .map(
                row ->
                    Arrays.stream(row.strip().split("\\s+"))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
            .toArray(double[][]::new));
  }

  public static Matrix gaussian(Random random, int rows, int columns) {
    double[][] entries = new double[rows][columns];
    for (double[] row : entries) {
      Arrays.setAll(row, column -> random.nextGaussian());
    }
    return Matrix.of(entries);
  }

  /** Asserts agreement to a share of the expected matrix's norm. */
  public static void assertClose(Matrix actual, Matrix expected, double share) {
    assertThat(actual.minus(expected).norm())
        .as("distance of %s from %s", actual, expected)
        .isLessThanOrEqualTo(share * expected.norm());
  }
}
