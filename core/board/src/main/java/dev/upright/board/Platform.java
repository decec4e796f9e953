package dev.upright.board;

import dev.upright.config.Setting;
import dev.upright.ioboard.DeviceLine;
import dev.upright.node.HardwareFault;
import java.util.OptionalInt;
import java.util.ServiceLoader;

/** Where a node's pins are: on this Pi, on the emulated rig that its settings name, or nowhere. */
public record Platform(boolean hasHeader, OptionalInt emulatorPort) {
  public static final Platform PI = new Platform(true, OptionalInt.empty());

  /** For a node whose devices are all on serial ports, which runs on any computer. */
  public static final Platform NO_HEADER = new Platform(false, OptionalInt.empty());

  /** Reads the {@code emulator} key of a settings file, and nothing else. */
  public static Platform read(Setting root) {
    Setting port = root.get("emulator");
    return port.isPresent() ? new Platform(true, OptionalInt.of(port.integer(1, 65_535))) : PI;
  }

  public boolean isEmulated() {
    return emulatorPort.isPresent();
  }

  public Board open() throws HardwareFault {
    if (!hasHeader) {
      return new Board(null, DeviceLine::shared);
    }
    if (emulatorPort.isEmpty()) {
      return new Board(RaspberryPi.detect());
    }
    Emulator emulator =
        ServiceLoader.load(Emulator.class)
            .findFirst()
            .orElseThrow(
                () ->
                    new HardwareFault(
                        "the settings name an emulator, and this firmware carries none; set"
                            + " UPRIGHT_CLASSPATH to the upright-hil-rig jar"));
    return new Board(emulator.connect(emulatorPort.getAsInt()));
  }
}
