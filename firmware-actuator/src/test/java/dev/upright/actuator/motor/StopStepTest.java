package dev.upright.actuator.motor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.upright.board.Board;
import dev.upright.board.RaspberryPi;
import dev.upright.bringup.FakePi;
import dev.upright.config.Setting;
import dev.upright.node.HardwareFault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The service's first stop step, as the unit has it, on a fake sysfs. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it has no /bin/sh")
class StopStepTest {
  private static final String SHELL = "ExecStopPost=-/bin/sh -c '";

  @TempDir Path root;
  @TempDir Path links;

  @BeforeEach
  void leaveBothChannelsRunning() throws IOException {
    FakePi pi = new FakePi(root);
    for (int channel = 0; channel < 2; channel++) {
      pi.write(root.relativize(duty(channel)).toString(), "25000");
    }
  }

  private Path duty(int channel) {
    return root.resolve("sys/class/pwm/pwmchip1/pwm" + channel + "/duty_cycle");
  }

  private void link(String bridge, Path folder) throws HardwareFault {
    try (Board board = new Board(RaspberryPi.detect(root))) {
      ActuatorSettings.readBridge(Setting.parse("actuator.yaml", "bridge: " + bridge))
          .linkDutyFiles(board, folder);
    }
  }

  private void stop() throws IOException, InterruptedException {
    List<String> unit =
        Files.readAllLines(Path.of("../firmware-actuator/src/deb/upright-actuator.service"));
    String step = unit.stream().filter(line -> line.startsWith("ExecStop")).findFirst().get();
    assertThat(step).startsWith(SHELL);
    ProcessBuilder shell =
        new ProcessBuilder(
            "/bin/sh", "-c", step.substring(SHELL.length(), step.length() - 1).replace("$$", "$"));
    shell.environment().put("UPRIGHT_DUTY_LINKS", links.toString());
    shell.environment().put("PATH", "/nowhere");
    assertThat(shell.start().waitFor()).isZero();
  }

  @Test
  void itZeroesBothChannelsOfADualBridge() throws Exception {
    link("{type: dual-pwm, pwm_forward: 13, pwm_reverse: 12, enable: 22}", links);
    stop();
    assertThat(duty(0)).hasContent("0");
    assertThat(duty(1)).hasContent("0");
  }

  @Test
  void itLeavesAChannelThatIsNotTheBridgesAlone() throws Exception {
    link("{type: pwm-dir, pwm: 13, dir: 23, enable: 22}", links);
    stop();
    assertThat(duty(0)).hasContent("25000");
    assertThat(duty(1)).hasContent("0");
  }

  @Test
  void itDoesNothingAfterAProcessThatNeverOpenedItsBridge() throws Exception {
    stop();
    assertThat(links).isEmptyDirectory();
    assertThat(duty(0)).hasContent("25000");
  }

  @Test
  void aProcessThatCannotLeaveItsLinksSaysSo() {
    assertThatThrownBy(
            () -> link("{type: pwm-dir, pwm: 13, dir: 23, enable: 22}", links.resolve("absent")))
        .hasMessageContaining("stop step");
  }
}
