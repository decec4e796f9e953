package dev.upright.analog;

import static dev.upright.control.Matrices.assertClose;
import static dev.upright.control.Matrices.gaussian;
import static dev.upright.control.PaperReference.H;
import static dev.upright.control.PaperReference.S;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.upright.control.Matrix;
import dev.upright.control.PaperReference;
import dev.upright.control.Spectrum;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MmseTest {
  @Test
  void agreesWithNumPy() {
    Mmse mmse = Mmse.of(H, S, 100 * 0.01 / H.dot(H), 0.01);
    assertClose(mmse.G(), PaperReference.G, 1e-12);
    assertClose(mmse.V(), PaperReference.V, 1e-12);
    assertThat(mmse.estimate(new double[] {0.05, -0.12, 0.2, 0.08}, new double[4]))
        .containsExactly(
            new double[] {
              -0.23735336368132198, -0.002814354248281775, 0.5222743835423508, 0.4482282609371798
            },
            within(1e-12));
  }

  @ParameterizedTest(name = "with a prior of rank {0}")
  @ValueSource(ints = {4, 2})
  void errsWithTheCovarianceThatItStates(int rank) {
    Random random = new Random(4);
    Matrix root = gaussian(random, 4, rank);
    Matrix mean = Matrix.column(3, -2, 1, 5);
    Mmse mmse = Mmse.of(H, root.times(root.transpose()), 0.25, 0.09);
    int draws = 50_000;

    Matrix sum = Matrix.zeros(4, 4);
    for (int i = 0; i < draws; i++) {
      Matrix q = mean.plus(root.times(gaussian(random, rank, 1)));
      Matrix y = H.times(q).times(0.5).plus(gaussian(random, 4, 1).times(0.3));
      Matrix error = Matrix.column(mmse.estimate(y.toArray(), mean.toArray())).minus(q);
      sum = sum.plus(error.times(error.transpose()));
    }

    assertClose(sum.times(1.0 / draws), mmse.V(), 0.02);
  }

  @Test
  void keepsThePriorWhenNothingIsSentOrNothingIsInDoubt() {
    double[] y = {9, 9, 9, 9};
    double[] prior = {1, 2, 3, 4};
    assertThat(Mmse.of(H, S, 0, 1).estimate(y, prior)).containsExactly(prior);
    assertClose(Mmse.of(H, S, 0, 1).V(), S, 1e-15);
    assertThat(Mmse.of(H, Matrix.zeros(4, 4), 1, 1).estimate(y, prior)).containsExactly(prior);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e8, 1e16, 1e24, 1e60})
  void staysAccurateWhenASingularPriorDwarfsTheNoise(double variance) {
    Matrix direction = Matrix.column(1, -2, 0.5, 3);
    Matrix prior = direction.times(direction.transpose());
    Fading fading = new Fading(1, 4);
    for (long slot = 0; slot < 200; slot++) {
      Matrix heard = fading.H(slot).times(direction);

      Matrix V = Mmse.of(fading.H(slot), prior.times(variance), 1, 1).V();

      assertThat(Spectrum.isPositiveSemidefinite(V)).isTrue();
      assertClose(V, prior.times(1 / (1 / variance + heard.dot(heard))), 1e-9);
    }
  }

  @Test
  void refusesAChannelThatCannotExist() {
    assertThatIllegalArgumentException().isThrownBy(() -> Mmse.of(H, S, -1, 1));
    assertThatIllegalArgumentException().isThrownBy(() -> Mmse.of(H, S, 1, 0));
    assertThatIllegalArgumentException().isThrownBy(() -> Mmse.of(H, S.times(Double.NaN), 1, 1));
  }
}
