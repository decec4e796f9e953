package dev.upright.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.upright.config.BadInputException;
import dev.upright.config.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RigLimitsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{angle: 20, arm_angle: 10, silence: 500} | angle: found | 20 degrees is 0.349 rad",
        "{arm_angle: 10} | arm_angle: found | radians",
        "{angle: 0.2, arm_angle: 0.3} | arm_angle: found | at most 0.2",
        "{arm_angle: 0.6} | arm_angle: found | at most 0.5",
        "{silence: 500} | silence: found | 500 ms is 0.5 s",
        "{position: 35} | position: found | at most 0.407 m"
      })
  void aLimitThatProtectsNothingIsRefusedOnlyForARealRig(String limits, String key, String cause) {
    assertThatThrownBy(() -> Scenario.load("mixed", "plants.rig.limits=" + limits))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(key, cause);

    assertThat(Scenario.load("mixed", "plants.p.limits=" + limits).groups()).hasSize(2);
  }

  @Test
  void limitsThatNameTheirUnitsAreJudgedInSi() {
    Scenario scenario =
        Scenario.load(
            "mixed", "plants.rig.limits={angle: 5 deg, position: 35 cm, silence: 500 ms}");

    assertThat(scenario.groups().get(0).limits().silence()).isEqualTo(0.5);
  }

  @Test
  void aRunThatWasRecordedWithSuchALimitStillOpens() {
    Setting source = Overlay.assign(ScenarioSource.load("mixed"), "plants.rig.limits.angle=20");

    assertThat(Scenario.recorded(source).groups().get(0).limits().angle()).isEqualTo(20);
  }
}
