package dev.upright.analog;

import static dev.upright.control.Matrices.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.upright.control.Matrix;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FadingTest {
  private static final int SLOTS = 20_000;

  /** Four standard errors of the mean of a quantity with unit variance. */
  private static final double CHANCE = 4 / Math.sqrt(SLOTS);

  /** Nodes of different builds must agree, so these bits are part of the protocol. */
  @Test
  void drawsTheSameBitsEverywhere() {
    Fading fading = new Fading(1, 2);
    assertThat(fading.noise(7)).containsExactly(0.9754006796765271, 0.2506809357831206);
    assertThat(fading.gain(7)).isEqualTo(2.547779528437546);
  }

  @Test
  void drawsTheSameForASlotWhateverWasAskedBefore() {
    Fading used = new Fading(5, 4);
    assertThat(used.H(10)).isNotEqualTo(used.H(9));
    assertThat(used.H(9)).isEqualTo(new Fading(5, 4).H(9));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 50})
  void hasAGainThatIsTheSquaredNormOfH(int size) {
    Fading fading = new Fading(6, size);
    for (long slot = -5; slot < 5; slot++) {
      Matrix H = fading.H(slot);
      assertThat(H.dot(H) / fading.gain(slot)).isCloseTo(1, within(1e-13));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 50})
  void hasAChiSquareGain(int size) {
    Fading fading = new Fading(7, size);
    double freedom = size * size;
    LongToDoubleFunction standard = slot -> (fading.gain(slot) - freedom) / Math.sqrt(2 * freedom);
    assertThat(mean(standard)).isCloseTo(0, within(CHANCE));
    assertThat(mean(slot -> Math.pow(standard.applyAsDouble(slot), 2)))
        .isCloseTo(1, within(CHANCE * Math.sqrt(2 + 12 / freedom)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void drawsUncorrelatedUnitGaussiansForHAndTheNoise(int size) {
    Fading fading = new Fading(8, size);
    int n = size * size + size;
    Matrix sum = Matrix.zeros(n, n);
    DoubleSummaryStatistics withinOne = new DoubleSummaryStatistics();
    for (long slot = 0; slot < SLOTS; slot++) {
      Matrix draw =
          Matrix.column(fading.H(slot).toArray()).above(Matrix.column(fading.noise(slot)));
      sum = sum.plus(draw.times(draw.transpose()));
      Arrays.stream(draw.toArray()).forEach(value -> withinOne.accept(Math.abs(value) < 1 ? 1 : 0));
    }
    assertClose(sum.times(1.0 / SLOTS), Matrix.identity(n), 0.04);
    assertThat(withinOne.getAverage()).isCloseTo(0.6827, within(0.01));
  }

  @Test
  void drawsIndependentlyForNeighbouringSeedsAndSlots() {
    Fading one = new Fading(1, 2);
    for (int[] shift : new int[][] {{1, 0}, {1, 1}, {1, -1}, {0, 1}}) {
      Fading other = new Fading(1 + shift[0], 2);
      assertThat(mean(slot -> one.H(slot).get(0, 0) * other.H(slot + shift[1]).get(0, 0)))
          .isCloseTo(0, within(CHANCE));
      assertThat(mean(slot -> (one.gain(slot) - 4) * (other.gain(slot + shift[1]) - 4) / 8))
          .isCloseTo(0, within(CHANCE));
    }
  }

  private static double mean(LongToDoubleFunction bySlot) {
    return LongStream.range(0, SLOTS).mapToDouble(bySlot).average().orElseThrow();
  }
}
