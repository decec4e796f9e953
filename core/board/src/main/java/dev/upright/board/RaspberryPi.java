package dev.upright.board;

import com.pi4j.io.gpio.digital.DigitalInputProvider;
import com.pi4j.io.gpio.digital.DigitalOutputProvider;
import com.pi4j.io.i2c.I2CProvider;
import com.pi4j.io.spi.SpiProvider;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalInputProvider;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalOutputProvider;
import com.pi4j.plugin.linuxfs.internal.LinuxPwm;
import com.pi4j.plugin.linuxfs.provider.i2c.LinuxFsI2CProvider;
import com.pi4j.plugin.linuxfs.provider.spi.LinuxFsSpiProvider;
import dev.upright.node.HardwareFault;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * The real providers: gpiod for pins and linuxfs for the rest, which need no root on a Pi 4 or 5.
 */
public final class RaspberryPi implements Providers {
  /** The controller behind GPIO12 and 13, on a Pi 5, a Pi 4, a Pi 2, 3 or Zero 2, and a Zero. */
  private static final List<String> PWM_CONTROLLERS =
      List.of("1f00098000.pwm", "fe20c000.pwm", "3f20c000.pwm", "2020c000.pwm");

  private static final String PWM_CHIP = "pwmchip";

  private final Path root;
  private final String model;

  private RaspberryPi(Path root, String model) {
    this.root = root;
    this.model = model;
  }

  /** Returns this computer, or throws if it is not a Pi. */
  public static RaspberryPi detect() throws HardwareFault {
    return detect(Path.of("/"));
  }

  /** As {@link #detect()}, with /proc and /sys under another root. */
  public static RaspberryPi detect(Path root) throws HardwareFault {
    String model;
    try {
      byte[] name = Files.readAllBytes(root.resolve("proc/device-tree/model"));
      model = new String(name, StandardCharsets.UTF_8).trim();
    } catch (IOException e) {
      model = "";
    }
    if (!model.startsWith("Raspberry Pi")) {
      throw new HardwareFault(
          "this computer is not a Raspberry Pi, so there are no pins to open;"
              + " `upright run lab --chips` runs the drivers on emulated chips");
    }
    return new RaspberryPi(root, model);
  }

  public String model() {
    return model;
  }

  /** The sysfs folder of the header's PWM controller, whose number changes between kernels. */
  public Path pwmChip() throws HardwareFault {
    String missing = "no PWM controller is switched on";
    try (DirectoryStream<Path> chips =
        Files.newDirectoryStream(root.resolve("sys/class/pwm"), PWM_CHIP + "*")) {
      for (Path chip : chips) {
        Path device = Files.readSymbolicLink(chip.resolve("device"));
        if (PWM_CONTROLLERS.stream().anyMatch(device::endsWith)) {
          return chip;
        }
      }
    } catch (IOException e) {
      throw new HardwareFault(missing + ": cannot read " + e.getMessage());
    }
    throw new HardwareFault(missing);
  }

  @Override
  public DigitalInputProvider inputs() {
    return GpioDDigitalInputProvider.newInstance();
  }

  @Override
  public DigitalOutputProvider outputs() {
    return GpioDDigitalOutputProvider.newInstance();
  }

  @Override
  public SpiProvider spi() {
    return LinuxFsSpiProvider.newInstance();
  }

  @Override
  public I2CProvider i2c() {
    return LinuxFsI2CProvider.newInstance();
  }

  @Override
  public LinuxPwm pwm(int channel) throws HardwareFault {
    Path chip = pwmChip();
    int number = Integer.parseInt(chip.getFileName().toString().substring(PWM_CHIP.length()));
    return new LinuxPwm(root.resolve("sys/class/pwm").toString(), number, channel) {
      /** udev hands a new channel to the gpio group some time later: wait up to 2 s. */
      @Override
      public void export() throws IOException {
        super.export();
        for (int i = 0; i < 200 && !Files.isWritable(Path.of(pwmPath, "enable")); i++) {
          LockSupport.parkNanos(10_000_000);
        }
      }
    };
  }
}
