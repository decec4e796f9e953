package dev.upright.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class MeanIntervalTest {
  @Test
  void theIntervalOfAMeanIsStudents() {
    MeanInterval mean = MeanInterval.of(new double[] {9, 10, 11, 12, 13});

    // The tables give t = 2.776 for four degrees of freedom.
    assertThat(mean.low()).isCloseTo(11 - 2.776 * Math.sqrt(2.5 / 5), within(1e-3));
    assertThat(mean.high()).isCloseTo(11 + 2.776 * Math.sqrt(2.5 / 5), within(1e-3));
  }

  @Test
  void oneSeedGivesNoInterval() {
    assertThat(MeanInterval.of(new double[] {2}))
        .isEqualTo(new MeanInterval(2, Double.NaN, Double.NaN));
  }

  @Test
  void tenRunsThatAllHoldStillLeaveDoubt() {
    MeanInterval share = MeanInterval.ofShare(new double[] {1, 1, 1, 1, 1, 1, 1, 1, 1, 1});

    assertThat(share.low()).isCloseTo(0.7225, within(1e-4));
    assertThat(share.high()).isEqualTo(1);
  }
}
