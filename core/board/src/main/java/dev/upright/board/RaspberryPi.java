package dev.upright.board;

import com.pi4j.boardinfo.definition.BoardModel;
import com.pi4j.boardinfo.model.BoardInfo;
import com.pi4j.boardinfo.util.BoardInfoHelper;
import com.pi4j.io.gpio.digital.DigitalInputProvider;
import com.pi4j.io.gpio.digital.DigitalOutputProvider;
import com.pi4j.io.i2c.I2CProvider;
import com.pi4j.io.spi.SpiProvider;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalOutputProvider;
import com.pi4j.plugin.linuxfs.internal.LinuxPwm;
import com.pi4j.plugin.linuxfs.provider.i2c.LinuxFsI2CProvider;
import com.pi4j.plugin.linuxfs.provider.spi.LinuxFsSpiProvider;
import dev.upright.node.HardwareFault;
import java.io.IOException;
import java.lang.reflect.Field;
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

  public static final String NO_SPI = "Pi4J's SPI does not work on a 32-bit Java";
  public static final String NO_SPI_CURE =
      "install the 64-bit Raspberry Pi OS, or use encoders that are not on SPI";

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

  /** Tells whether the header is on an RP1 chip, as from the Pi 5 on, and not on the processor. */
  public boolean hasRp1() {
    return model.matches("Raspberry Pi (Compute Module )?5.*");
  }

  /** As {@link #hasRp1()}, for the computer under a root. One that is no Pi has none. */
  public static boolean hasRp1(Path root) {
    try {
      return detect(root).hasRp1();
    } catch (HardwareFault notAPi) {
      return false;
    }
  }

  /** Pi4J 2.8 passes an ioctl's request as 64 bits, which a 32-bit C library misreads. */
  public static boolean canUseSpi() {
    return !"32".equals(System.getProperty("sun.arch.data.model"));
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
    vouchForBoard();
    return new GpiodInputs();
  }

  @Override
  public DigitalOutputProvider outputs() {
    vouchForBoard();
    return GpioDDigitalOutputProvider.newInstance();
  }

  /**
   * Pi4J 2.8 opens no pin on a board whose revision code it does not list, such as a later Zero 2
   * or Compute Module. It has no setter, and its providers ask only whether the model is known.
   */
  private void vouchForBoard() {
    if (BoardInfoHelper.runningOnRaspberryPi()) {
      return;
    }
    try {
      Field listed = BoardInfo.class.getDeclaredField("boardModel");
      listed.setAccessible(true);
      listed.set(BoardInfoHelper.current(), hasRp1() ? BoardModel.MODEL_5_B : BoardModel.MODEL_4_B);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this release of Pi4J does not support a " + model);
    }
  }

  @Override
  public SpiProvider spi() throws HardwareFault {
    if (!canUseSpi()) {
      throw new HardwareFault(NO_SPI + ": " + NO_SPI_CURE);
    }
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
