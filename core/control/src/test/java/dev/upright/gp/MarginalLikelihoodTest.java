package dev.upright.gp;

import static dev.upright.control.Matrices.gaussian;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.upright.control.Matrix;
import dev.upright.control.Spectrum;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarginalLikelihoodTest {
  private static final Kernel START = new Kernel(1, 1, 1, 0.01);
  private static final long[] SLOTS =
      LongStream.range(0, 40).filter(slot -> slot % 4 != 2).toArray();

  @Test
  void isTheGaussianDensityOfTheValues() {
    // Far apart, the points share only the constant term: K + σ²I = [3 1; 1 3].
    double log =
        MarginalLikelihood.log(
            new long[] {0, 100}, new double[][] {{1}, {2}}, new Kernel(1, 1, 1, 1));
    assertThat(log).isCloseTo(-11.0 / 16 - Math.log(8) / 2 - Math.log(2 * Math.PI), within(1e-14));
  }

  @ParameterizedTest
  @CsvSource({"6, 2, 1, 0.01", "3, 20, 1, 0.0001", "8, 0.5, 0.13, 0.01", "2, 0.1, 0.31, 0.001"})
  void explainsTheDataAboutAsWellAsTheKernelThatMadeThem(
      double hk, double hq, double nu, double noise) {
    Kernel truth = new Kernel(hk, hq, nu, noise);
    for (int seed = 0; seed < 5; seed++) {
      double[][] values = draw(truth, new Random(seed));

      Kernel fitted = MarginalLikelihood.fit(SLOTS, values, START);

      assertThat(MarginalLikelihood.log(SLOTS, values, fitted))
          .as("%s on seed %d", fitted, seed)
          .isGreaterThan(MarginalLikelihood.log(SLOTS, values, truth) - 1);
      assertThat(MarginalLikelihood.fit(SLOTS, values, START)).isEqualTo(fitted);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-200, 1e-6, 1, 1e12, 1e200})
  void isNeverWorseThanItsStartAtAnyScale(double scale) {
    double[][] values = gaussian(new Random(12), SLOTS.length, 2).times(scale).toRows();
    Kernel once = MarginalLikelihood.fit(SLOTS, values, START);
    Kernel twice = MarginalLikelihood.fit(SLOTS, values, once);
    assertThat(MarginalLikelihood.log(SLOTS, values, once))
        .isBetween(
            MarginalLikelihood.log(SLOTS, values, START),
            MarginalLikelihood.log(SLOTS, values, twice));
  }

  @Test
  void keepsItsStartWithTooFewPoints() {
    assertThat(MarginalLikelihood.fit(new long[0], new double[0][], START)).isEqualTo(START);
  }

  @Test
  void refusesDataThatAreNotASeries() {
    long[] slots = {1, 2};
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MarginalLikelihood.fit(slots, new double[1][1], START));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MarginalLikelihood.fit(new long[2], new double[2][1], START));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MarginalLikelihood.fit(slots, new double[][] {{1}, {Double.NaN}}, START));
  }

  private static double[][] draw(Kernel kernel, Random random) {
    Matrix K =
        Matrix.of(
            Arrays.stream(SLOTS)
                .mapToObj(
                    a -> Arrays.stream(SLOTS).mapToDouble(b -> kernel.covariance(a - b)).toArray())
                .toArray(double[][]::new));
    Matrix noise = Matrix.identity(SLOTS.length).times(kernel.noiseVariance());
    return Spectrum.squareRoot(K.plus(noise)).times(gaussian(random, SLOTS.length, 4)).toRows();
  }
}
