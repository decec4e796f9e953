package dev.upright.sensor.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.upright.LabMessages;
import dev.upright.bringup.RigAxis;
import dev.upright.loop.Limits;
import dev.upright.protocol.Message.Setup;
import org.junit.jupiter.api.Test;

class SensorDutiesTest {
  private static Setup setup(double position) {
    return LabMessages.setup(new Limits(5, 0.5, position, 0.15, 1));
  }

  @Test
  void anArmIsNotTakenForACart() {
    assertThatThrownBy(() -> new SensorDuties(into -> {}, RigAxis.ARM, 4).vet(setup(0.45)))
        .hasMessageContaining("a cart-pole plant, which needs `cart` in the sensor's settings");
  }

  @Test
  void thePositionsLimitNeverExceedsTheCalibratedTravel() {
    SensorDuties duties = new SensorDuties(into -> {}, RigAxis.CART, 0.5);

    assertThat(duties.vet(setup(0.45))).isEqualTo(setup(0.225));
    assertThat(duties.vet(setup(Double.POSITIVE_INFINITY))).isEqualTo(setup(0.225));
    assertThat(duties.vet(setup(0.2))).isEqualTo(setup(0.2));
  }
}
