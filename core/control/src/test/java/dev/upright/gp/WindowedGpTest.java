package dev.upright.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.upright.control.Matrix;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WindowedGpTest {
  private static final Kernel KERNEL = new Kernel(4, 0.5, 0.13, 0.01);
  private static final long HOUR = 360_000;

  @ParameterizedTest
  @CsvSource({
    "1, 1,   1,    0.01969921989782216,   1.166048814892351",
    "4, 0.5, 0.13, -0.013152238588565787, 0.19574297632673732"
  })
  void agreesWithNumPy(double hk, double hq, double nu, double mean, double variance) {
    WindowedGp gp = new WindowedGp(new Kernel(hk, hq, nu, 0.01), 1, 5);
    long[] slots = {0, 1, 2, 4, 7, 8};
    double[] values = {99, 0.1, 0.08, 0.03, -0.02, -0.025};
    for (int i = 0; i < slots.length; i++) {
      gp.add(slots[i], new double[] {values[i]});
    }
    assertThat(mean(gp, 10)[0]).isCloseTo(mean, within(1e-12));
    assertThat(gp.variance(10)).isCloseTo(variance, within(1e-12));
  }

  @Test
  void givesThePriorOnceCleared() {
    WindowedGp gp = new WindowedGp(KERNEL, 2, 3);
    gp.add(5, new double[] {1, 2});
    gp.clear();
    assertThat(mean(gp, 6)).containsExactly(0, 0);
    assertThat(gp.variance(6)).isEqualTo(1.25);
  }

  @ParameterizedTest(name = "in a window of {0}")
  @ValueSource(ints = {1, 2, 3, 8})
  void matchesABatchSolveAfterAnyMixOfChanges(int window) {
    Random random = new Random(window);
    Pair pair = new Pair(KERNEL, window);
    long slot = -100;
    for (int step = 0; step < 3000; step++) {
      if (random.nextInt(8) == 0) {
        slot -= random.nextInt(6);
        pair.forgetFrom(slot + 1);
      } else {
        slot +=
            random.nextInt(5) > 0
                ? 1 + step / 1000
                : 1 + 2048 * random.nextInt(2) + random.nextInt(3);
        pair.add(slot, random.doubles(2).toArray());
      }
      pair.assertSameAt(slot + 1, 1e-11);
      pair.assertSameAt(slot + random.nextInt(9) - 4, 1e-11);
    }
  }

  @ParameterizedTest(name = "at a noise variance of {0}")
  @CsvSource({"1e-2, 1e-11", "1e-6, 1e-7"})
  void doesNotDriftInAnHourOfUnevenPoints(double noise, double tolerance) {
    Random random = new Random(9);
    Pair pair = new Pair(new Kernel(10, 1, 1, noise), 20);
    for (long slot = 0; slot < HOUR; slot += 1 + random.nextInt(3)) {
      pair.add(slot, new double[] {Math.sin(slot / 9.0), Math.cos(slot / 20.0)});
    }
    pair.assertSameAt(HOUR, tolerance);
    pair.assertSameAt(HOUR + 3, tolerance);
  }

  @Test
  void doesNotDriftInAnHourOfItsOwnPredictions() {
    Pair pair = new Pair(new Kernel(1, 1, 1, 0.01), 20);
    for (long slot = 0; slot < HOUR; slot++) {
      pair.add(slot, slot % 7 == 0 ? new double[] {Math.sin(slot), 1} : mean(pair.gp, slot));
    }
    pair.assertSameAt(HOUR, 1e-11);
  }

  @Test
  void givesAMirrorTheSameBitsWhateverElseItWasAsked() {
    Random random = new Random(10);
    WindowedGp actuator = new WindowedGp(KERNEL, 2, 6);
    WindowedGp mirror = new WindowedGp(KERNEL, 2, 6);
    for (long slot = 0; slot < 500; slot += 1 + random.nextInt(2)) {
      double[] value = random.doubles(2).toArray();
      actuator.add(slot, value);
      mirror.add(slot, value);
      mirror.variance(slot + random.nextInt(3));
      mean(mirror, slot + random.nextInt(3));
      long asked = slot + random.nextInt(3);
      assertThat(mean(mirror, asked)).containsExactly(mean(actuator, asked));
    }
  }

  @Test
  void interpolatesWithAPeriodicKernelAndNoNoise() {
    // 71 even times from 39 to 65, at a period of 1 and at one of 2π.
    for (double period : new double[] {1, 2 * Math.PI}) {
      double frequency = 26.0 / 70 / period;
      WindowedGp gp = new WindowedGp(new Kernel(1, 0, frequency, 0), 1, 71);
      for (long slot = 0; slot < 71; slot++) {
        gp.add(slot, new double[] {Math.sin(2 * Math.PI * frequency * slot)});
      }
      assertThat(mean(gp, 75)[0]).isCloseTo(Math.sin(2 * Math.PI * frequency * 75), within(1e-6));
      assertThat(gp.variance(75)).isBetween(0.0, 1e-8);
    }
  }

  @Test
  void keepsTheVarianceOfNearDuplicatesFromTurningNegative() {
    Random random = new Random(11);
    WindowedGp gp = new WindowedGp(new Kernel(1e7, 1e3, 1, 0), 1, 40);
    for (long slot = 0; slot < 2000; slot += 1 + random.nextInt(2)) {
      gp.add(slot, new double[] {1});
      assertThat(gp.variance(slot)).isBetween(0.0, 1e-3);
      assertThat(mean(gp, slot + 1)[0]).isCloseTo(1, within(1e-6));
    }
  }

  @Test
  void recoversOnceAValueThatIsNotFiniteHasLeftTheWindow() {
    Pair pair = new Pair(KERNEL, 2);
    pair.add(1, new double[] {Double.NaN, 2});
    pair.add(3, new double[] {1, 2});
    assertThat(mean(pair.gp, 6)[0]).isNaN();
    assertThat(mean(pair.gp, 6)[1]).isFinite();
    pair.add(4, new double[] {1, 2});
    pair.assertSameAt(6, 1e-13);
  }

  @Test
  void refusesAPointOutOfOrderAndStaysAsItWas() {
    Pair pair = new Pair(KERNEL, 1);
    pair.add(5, new double[] {1, 2});
    assertThatIllegalArgumentException().isThrownBy(() -> pair.gp.add(5, new double[] {3, 4}));
    pair.assertSameAt(7, 1e-14);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1, 1, 0, time scale",
    "1, NaN, 1, 0, output scale",
    "1, 1, Infinity, 0, frequency",
    "1, 1, 1, -1, noise variance"
  })
  void refusesABadKernelByName(double hk, double hq, double nu, double noise, String name) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Kernel(hk, hq, nu, noise))
        .withMessageContaining(name);
  }

  private static double[] mean(WindowedGp gp, long slot) {
    double[] mean = new double[2];
    gp.mean(slot, mean);
    return mean;
  }

  /** A process of two components, beside the plain list of points that it should hold. */
  private static final class Pair {
    private final Kernel kernel;
    private final int window;
    private final WindowedGp gp;
    private final TreeMap<Long, double[]> points = new TreeMap<>();

    Pair(Kernel kernel, int window) {
      this.kernel = kernel;
      this.window = window;
      gp = new WindowedGp(kernel, 2, window);
    }

    void add(long slot, double[] value) {
      gp.add(slot, value);
      points.put(slot, value);
      if (points.size() > window) {
        points.pollFirstEntry();
      }
    }

    void forgetFrom(long slot) {
      gp.forgetFrom(slot);
      points.tailMap(slot).clear();
    }

    void assertSameAt(long slot, double tolerance) {
      double[] mean = new double[2];
      double variance = kernel.covariance(0);
      if (!points.isEmpty()) {
        Matrix K =
            Matrix.of(points.keySet().stream().map(this::covariances).toArray(double[][]::new));
        Matrix k = Matrix.column(covariances(slot));
        Matrix weights = K.plus(Matrix.identity(K.rows()).times(kernel.noiseVariance())).solve(k);
        mean =
            weights
                .transpose()
                .times(Matrix.of(points.values().toArray(double[][]::new)))
                .toArray();
        variance -= weights.dot(k);
      }
      assertThat(mean(gp, slot)).containsExactly(mean, within(tolerance));
      assertThat(gp.variance(slot)).isCloseTo(variance, within(tolerance));
    }

    private double[] covariances(long slot) {
      return points.keySet().stream()
          .mapToDouble(point -> kernel.covariance(slot - point))
          .toArray();
    }
  }
}
