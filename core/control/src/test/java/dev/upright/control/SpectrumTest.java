package dev.upright.control;

import static dev.upright.control.Matrices.assertClose;
import static dev.upright.control.Matrices.gaussian;
import static dev.upright.control.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class SpectrumTest {
  @Test
  void listsThePolesOfThePapersPlantLargestFirst() {
    assertThat(Spectrum.poles(PaperReference.PLANT.A()).stream().mapToDouble(Pole::real).toArray())
        .containsExactly(new double[] {3.850808, 1, 0.925406, 0.243786}, within(1e-6));
  }

  @Test
  void measuresAComplexPairByItsMagnitude() {
    assertThat(Spectrum.radius(matrix("3 4; -4 3"))).isCloseTo(5, within(1e-14));
  }

  @Test
  void forgivesRoundingButNotANegativeEigenvalue() {
    assertThat(Spectrum.isPositiveSemidefinite(matrix("1 0; 0 -1e-16"))).isTrue();
    assertThat(Spectrum.isPositiveSemidefinite(Matrix.zeros(3, 3))).isTrue();
    assertThat(Spectrum.isPositiveSemidefinite(matrix("1 0; 0 -1e-9"))).isFalse();
    assertThat(Spectrum.isPositiveSemidefinite(matrix("1 1; 0 1"))).isFalse();
    assertThat(Spectrum.isPositiveSemidefinite(matrix("NaN"))).isFalse();
  }

  @Test
  void findsASquareRootAtAnyRankAndForRowsOfAnyScale() {
    Random random = new Random(3);
    for (int trial = 0; trial < 2000; trial++) {
      int n = 1 + random.nextInt(7);
      double[] scales = random.doubles(n).map(u -> Math.pow(10, -8 * u)).toArray();
      Matrix D = Matrix.diagonal(scales);
      Matrix C = gaussian(random, n, 1 + random.nextInt(n));
      Matrix S = D.sandwich(C.times(C.transpose()));

      Matrix unscaled = D.solve(Spectrum.squareRoot(S));

      assertThat(Spectrum.isPositiveSemidefinite(S)).isTrue();
      assertClose(unscaled.times(unscaled.transpose()), C.times(C.transpose()), 1e-7);
    }
  }

  @Test
  void doesNotMagnifyRoundingInASquareRoot() {
    Matrix S = matrix("1 0 0; 0 1e-34 1e-17; 0 1e-17 1e-34");
    Matrix L = Spectrum.squareRoot(S);
    assertClose(L.times(L.transpose()), S, 1e-15);
  }
}
