package dev.upright.control;

import static dev.upright.control.Matrices.assertClose;
import static dev.upright.control.PaperReference.PLANT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class LqrTest {
  private final Lqr lqr = Lqr.design(PLANT, new Weights(Matrix.identity(4), Matrix.identity(1)));

  @Test
  void agreesWithSciPyOnThePapersPlant() {
    assertClose(lqr.P(), PaperReference.P, 1e-12);
    assertClose(lqr.K(), PaperReference.K, 1e-12);
  }

  @Test
  void pricesAnErrorInTheEstimateAtTheCostItAdds() {
    Matrix x = Matrix.column(0.3, -0.1, 0.2, 0.05);
    Matrix error = Matrix.column(0.01, 0.02, -0.03, 0.04);
    Matrix u = lqr.K().times(x.plus(error)).times(-1);
    Matrix next = PLANT.A().times(x).plus(PLANT.B().times(u));
    double cost = x.dot(x) + u.dot(u) + lqr.P().quadratic(next.toArray());

    assertThat(cost - lqr.P().quadratic(x.toArray()))
        .isCloseTo(lqr.G().quadratic(error.toArray()), within(1e-11));
  }
}
