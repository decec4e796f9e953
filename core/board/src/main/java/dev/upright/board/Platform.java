package dev.upright.board;

import dev.upright.config.Setting;
import dev.upright.node.HardwareFault;
import java.util.OptionalInt;
import java.util.ServiceLoader;

/** Where a node's pins are: on this Pi, or on the emulated rig that its settings name. */
public record Platform(OptionalInt emulatorPort) {
  public static final Platform PI = new Platform(OptionalInt.empty());

  /** Reads the {@code emulator} key of a settings file, and nothing else. */
  public static Platform read(Setting root) {
    Setting port = root.get("emulator");
    return port.isPresent() ? new Platform(OptionalInt.of(port.integer(1, 65_535))) : PI;
  }

  public boolean isEmulated() {
    return emulatorPort.isPresent();
  }

  public Board open() throws HardwareFault {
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
