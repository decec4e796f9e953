package dev.upright.sensor.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.upright.Lab;
import dev.upright.estimate.Estimator;
import dev.upright.estimate.Estimator.Drive;
import dev.upright.node.HardwareFault;
import dev.upright.node.Sampler;
import dev.upright.plant.Elementary;
import dev.upright.plant.pole.PoleDynamics;
import dev.upright.plant.pole.PoleMotion;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InterpolatingSamplerTest {
  private static final long MILLI = 1_000_000;

  private final double[] x = new double[4];
  private final double[] sample = new double[2];
  private boolean broken;
  private final Sampler sampler =
      new InterpolatingSampler(
          into -> {
            HardwareFault.throwIf(broken ? "not homed" : null);
            into[0] = rounded(x[0], Lab.MODEL.positionStep());
            into[1] = Elementary.wrap(rounded(x[2], Lab.MODEL.angleStep()));
          });

  private static double rounded(double value, double step) {
    return step * Math.rint(value / step);
  }

  /** The cart goes at 1 m/s, and the pole turns at 10 rad/s through the bottom. */
  private void readAt(long millis, long slotStart) throws HardwareFault {
    x[0] = 1e-3 * millis;
    x[2] = 3.02 + 1e-2 * millis;
    sampler.sampleAt(slotStart * MILLI, millis * MILLI, sample);
  }

  @ParameterizedTest
  @CsvSource({"10, 10", "14, 10", "16, 20", "53, 50"})
  void aReadingIsReferredToItsSlotsStart(long millis, long slotStart) throws HardwareFault {
    readAt(1, 0);
    readAt(millis, slotStart);

    assertThat(sample[0]).isCloseTo(1e-3 * slotStart, within(5e-5));
    assertThat(sample[1]).isCloseTo(Elementary.wrap(3.02 + 1e-2 * slotStart), within(2e-3));
  }

  @Test
  void aReadingFromBeforeAFaultIsNotUsed() throws HardwareFault {
    readAt(0, 0);
    broken = true;
    assertThatThrownBy(() -> readAt(10, 10)).hasMessage("not homed");
    broken = false;
    readAt(24, 20);

    assertThat(sample[0]).isCloseTo(0.024, within(5e-5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001, 0.002, 0.005})
  void aSensorThatIsLateNeitherShakesTheRigNorLearnsAWrongGain(double latest) throws HardwareFault {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      PoleMotion motion = new PoleMotion(Lab.MODEL);
      Estimator estimator = Lab.LOOP.observer().newEstimator();
      double[] z = new double[PoleDynamics.SIZE];
      double[] u = new double[1];
      double squares = 0;

      System.arraycopy(new double[] {0, 0, 0.1, 0}, 0, x, 0, 4);
      sampler.sample(sample);
      for (long slot = 0; slot < 500; slot++) {
        double noise = 0.05 * random.nextGaussian();
        double late = latest * random.nextDouble();
        double[] atStart = x.clone();
        motion.advance(x, u[0] + noise, 0, late);
        sampler.sampleAt(10 * MILLI * slot, 10 * MILLI * slot + Math.round(1e9 * late), sample);
        estimator.update(u, Drive.KNOWN, sample);
        estimator.estimate(z);
        Lab.LOOP.steer(z, u);
        System.arraycopy(atStart, 0, x, 0, 4);
        motion.advance(x, u[0] + noise, 0, Lab.PERIOD);
        squares += slot < 200 ? 0 : u[0] * u[0] / 300;
      }
      assertThat(z[PoleDynamics.GAIN]).as("seed %d", seed).isCloseTo(0, within(0.1));
      assertThat(Math.sqrt(squares)).as("the RMS force with seed %d", seed).isLessThan(0.07);
    }
  }
}
