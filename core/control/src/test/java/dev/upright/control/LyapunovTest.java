package dev.upright.control;

import static dev.upright.control.Matrices.assertClose;
import static dev.upright.control.Matrices.gaussian;
import static dev.upright.control.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LyapunovTest {
  @Test
  void agreesWithSciPyOnThePapersLoop() {
    Matrix Ac = PaperReference.PLANT.closedLoop(PaperReference.K);
    assertClose(Lyapunov.solve(Ac, Matrix.identity(4)), PaperReference.Z, 1e-12);
  }

  @Test
  void satisfiesItsEquationCloseToTheUnitCircle() {
    Random random = new Random(2);
    for (int n = 1; n <= 12; n++) {
      Matrix M = gaussian(random, n, n);
      Matrix A = M.times(0.9999 / Spectrum.radius(M));
      Matrix Q = gaussian(random, n, n).symmetrised();
      Matrix Z = Lyapunov.solve(A, Q);
      assertClose(A.transpose().sandwich(Z).plus(Q), Z, 1e-11);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 0; 0 0.5", "0 1; -1 0", "1 1; 0 1", "3 1; -1 2"})
  void refusesALoopThatIsNotStable(String A) {
    assertThatThrownBy(() -> Lyapunov.solve(matrix(A), Matrix.identity(2)))
        .isInstanceOf(DesignException.class)
        .hasMessageContaining("not stable");
  }
}
