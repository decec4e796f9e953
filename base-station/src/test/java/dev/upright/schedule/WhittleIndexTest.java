package dev.upright.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.upright.scenario.Scenario;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WhittleIndexTest {
  private static final int OLDEST = 80;
  private static final IntToDoubleFunction RISK =
      Scenario.load("lab").groups().get(0).loop()::expectedRisk;

  @Test
  void forTheAgeItselfItHasTheKnownClosedForm() {
    double p = 0.7;
    double[] W = WhittleIndex.table(h -> h, p, 1000);

    for (int h = 1; h < 50; h++) {
      assertThat(W[h]).isCloseTo(p * h * (h + 2 / p - 1) / 2, withinPercentage(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.95, 3", "0.95, 30", "0.5, 1", "0.5, 17", "0.05, 10"})
  void itIsThePriceAtWhichTheBestPolicyStopsServingThatAge(double p, int h) {
    double index = WhittleIndex.table(RISK, p, OLDEST)[h];

    assertThat(isBestServed(h, p, 0.999 * index)).isTrue();
    assertThat(isBestServed(h, p, 1.001 * index)).isFalse();
  }

  /** Solves one plant's problem for its mean cost, by relative value iteration. */
  private static boolean isBestServed(int age, double p, double price) {
    double[] value = new double[OLDEST + 2];
    for (int round = 0; round < 5000; round++) {
      double[] next = new double[value.length];
      for (int h = 1; h <= OLDEST; h++) {
        double served = price + p * value[1] + (1 - p) * value[h + 1];
        next[h] = (value[h] + RISK.applyAsDouble(h) + Math.min(served, value[h + 1])) / 2;
      }
      next[OLDEST + 1] = next[OLDEST];
      value = Arrays.stream(next).map(v -> v - next[1]).toArray();
    }
    return price + p * value[1] < p * value[age + 1];
  }
}
