package dev.upright.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.upright.bringup.FakePi;
import dev.upright.node.HardwareFault;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RaspberryPiTest {
  @TempDir Path root;

  @Test
  void anotherComputerIsToldWhatToRunInstead() {
    assertThatThrownBy(() -> RaspberryPi.detect(root))
        .isInstanceOf(HardwareFault.class)
        .hasMessageContainingAll("not a Raspberry Pi", "--chips");
  }

  @Test
  void pwmFindsTheHeadersControllerAndThenWritesOnlyTheDuty() throws Exception {
    FakePi files = new FakePi(root);
    String channel = "sys/class/pwm/pwmchip1/pwm1/";
    for (String attribute : new String[] {"enable", "period", "duty_cycle"}) {
      files.write(channel + attribute, "0\n");
    }
    try (Board board = new Board(RaspberryPi.detect(root))) {
      PwmChannel pwm = board.pwm(1, 20_000);
      assertThat(root.resolve(channel + "period")).hasContent("50000");
      assertThat(root.resolve(channel + "duty_cycle")).hasContent("0");
      assertThat(root.resolve(channel + "enable")).hasContent("1");

      files.write(channel + "enable", "untouched");
      pwm.duty(0.25);
      assertThat(root.resolve(channel + "duty_cycle")).hasContent("12500");
    }
    assertThat(root.resolve(channel + "duty_cycle")).hasContent("0");
    assertThat(root.resolve(channel + "enable")).hasContent("untouched");
  }
}
