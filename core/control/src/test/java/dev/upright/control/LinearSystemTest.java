package dev.upright.control;

import static dev.upright.control.Matrices.assertClose;
import static dev.upright.control.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinearSystemTest {
  @Test
  void discretisesADoubleIntegratorExactly() {
    LinearSystem sampled = new LinearSystem(matrix("0 1; 0 0"), matrix("0; 1")).discretise(0.1);
    assertClose(sampled.A(), matrix("1 0.1; 0 1"), 1e-15);
    assertClose(sampled.B(), matrix("0.005; 0.1"), 1e-15);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 1, 40})
  void turnsAnOscillatorByItsPeriod(double T) {
    LinearSystem sampled = new LinearSystem(matrix("0 1; -1 0"), matrix("0; 1")).discretise(T);
    double cos = Math.cos(T);
    double sin = Math.sin(T);
    assertClose(sampled.A(), Matrix.of(new double[] {cos, sin}, new double[] {-sin, cos}), 1e-13);
    assertClose(sampled.B(), Matrix.column(1 - cos, sin), 1e-13);
  }

  @Test
  void keepsASlowModeBesideAVeryFastOne() {
    LinearSystem sampled =
        new LinearSystem(Matrix.diagonal(-1e12, -1), matrix("1e12; 1")).discretise(0.01);
    assertClose(sampled.A(), Matrix.diagonal(0, Math.exp(-0.01)), 1e-14);
    assertClose(sampled.B(), Matrix.column(1, -Math.expm1(-0.01)), 1e-14);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, Double.NaN, 1e6, 1e308})
  void refusesAPeriodThatGivesNoFiniteModel(double period) {
    assertThatThrownBy(() -> new LinearSystem(matrix("5"), matrix("1")).discretise(period))
        .isInstanceOf(DesignException.class)
        .hasMessageContaining("period");
  }
}
