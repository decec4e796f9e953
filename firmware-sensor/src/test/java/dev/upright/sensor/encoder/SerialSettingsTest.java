package dev.upright.sensor.encoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.upright.board.Platform;
import dev.upright.config.BadInputException;
import dev.upright.config.Setting;
import dev.upright.ioboard.PortSettings;
import dev.upright.sensor.encoder.EncoderWiring.CounterOnIoBoard;
import dev.upright.sensor.encoder.EncoderWiring.PotentiometerOnIoBoard;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SerialSettingsTest {
  private static final PortSettings PORT =
      new PortSettings(Path.of("/dev/ttyACM0").toAbsolutePath());
  private static final String CART = "type: serial, port: /dev/ttyACM0, counts_per_turn: 2400";

  private static SensorSettings read(String cart, String pole) {
    return SensorSettings.read(
        Setting.parse(
            "sensor.yaml",
            "broker: localhost\ncell: lab\nplant: rig\ncart: {metres_per_turn: 0.04, %s}\npole: {%s}"
                .formatted(cart, pole)));
  }

  @Test
  void twoEncodersShareABoardAndNeedNeitherAPiNorHomingAtEachStart() {
    SensorSettings settings = read(CART, CART);
    assertThat(settings.driven().wiring()).isEqualTo(new CounterOnIoBoard(PORT, 0));
    assertThat(settings.pole().wiring()).isEqualTo(new CounterOnIoBoard(PORT, 1));
    assertThat(settings.node().platform()).isEqualTo(Platform.NO_HEADER);
  }

  @Test
  void anEncoderOnThePisPinsStillNeedsAPi() {
    assertThat(read(CART, "type: as5600").node().platform()).isEqualTo(Platform.PI);
  }

  @Test
  void aPotentiometersScaleFollowsItsElectricalTravel() {
    String pole = "type: serial, port: /dev/ttyACM0, input: potentiometer, degrees: 288";
    assertThat(read(CART, pole).pole().wiring()).isEqualTo(new PotentiometerOnIoBoard(PORT, 5120));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "counts_per_turn: 2400 | port",
        "port: /dev/ttyACM0 | counts_per_turn",
        "port: /dev/../dev/ttyACM0, counts_per_turn: 8, input: encoder-1 | already used by the cart",
        "port: /dev/ttyACM0, counts_per_turn: 8, input: 3 | encoder-2",
        "port: /dev/ttyACM0, counts_per_turn: 8, timeout: 100 | timeout",
        "port: /dev/ttyACM0, counts_per_turn: 8, timeout: 0.5 | the same timeout",
        "port: /dev/ttyACM0, counts_per_turn: 8, input: potentiometer | counts_per_turn",
        "port: /dev/ttyACM0, input: potentiometer, degrees: 6.28 | degrees"
      })
  void aMistakeIsNamed(String pole, String named) {
    assertThatThrownBy(() -> read(CART, "type: serial, " + pole))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("pole", named);
  }

  @Test
  void aCartCannotHaveAPotentiometer() {
    assertThatThrownBy(() -> read(CART + ", input: potentiometer", CART))
        .hasMessageContainingAll("cart.input", "encoder-1");
  }
}
