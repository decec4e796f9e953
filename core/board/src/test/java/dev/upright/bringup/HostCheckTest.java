package dev.upright.bringup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostCheckTest {
  @TempDir Path root;

  private FakePi pi;
  private HostCheck check;

  @BeforeEach
  void build() throws IOException {
    pi = new FakePi(root);
    check = new HostCheck(pi);
  }

  @Test
  void aPiThatIsSetUpWellPasses() {
    assertThat(
            List.of(
                check.board(),
                check.gpio(),
                check.spi(0, 1),
                check.i2c(1),
                check.pwm(),
                check.outputsRelease()))
        .allMatch(Finding::isGood);
    assertThat(check.powerSave()).containsExactly(Finding.good("power save on wlan0", "off"));
  }

  @Test
  void aBusThatIsOffNamesItsBootSetting() throws IOException {
    Files.delete(root.resolve("dev/i2c-1"));
    Files.delete(root.resolve("sys/class/pwm/pwmchip1/device"));
    assertThat(check.i2c(1).fix()).contains("dtparam=i2c_arm=on");
    assertThat(check.pwm().fix()).contains("dtoverlay=pwm-2chan");
  }

  @Test
  void aDeviceThatIsForbiddenNamesItsGroup() {
    pi.forbidden.add(root.resolve("dev/spidev0.0"));
    assertThat(check.spi(0, 0).fix()).matches(".*adduser \\S+ spi.*");
  }

  @Test
  void outputsThatOutliveACrashAreFound() throws IOException {
    pi.write("sys/module/pinctrl_rp1/parameters/persist_gpio_outputs", "Y\n");
    assertThat(check.outputsRelease().fix()).contains("strict_gpiod");
  }

  @Test
  void powerSaveIsFoundAndSoIsAMissingIw() {
    pi.iwAnswer = Optional.of("Power save: on\n");
    assertThat(check.powerSave().get(0).fix()).contains("iw wlan0 set power_save off");
    assertThat(new HostCheck(() -> root).powerSave().get(0).fix()).contains("apt install iw");
  }
}
