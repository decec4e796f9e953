package dev.upright.actuator.program;

import dev.upright.actuator.motor.ActuatorSettings;
import dev.upright.actuator.motor.BridgeMotor;
import dev.upright.cli.Shutdown;
import dev.upright.config.Setting;
import dev.upright.firmware.BoardLock;
import dev.upright.firmware.FirmwareCommand;
import dev.upright.node.HardwareFault;
import dev.upright.protocol.Role;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** A command that may drive the motor. However it ends, the motor ends at zero. */
abstract class MotorCommand extends FirmwareCommand {
  /** A hanging rig under low power can wait as long for the loop as it does for a reading. */
  private static final Duration BENCH_PERIOD = Duration.ofMillis(50);

  MotorCommand() {
    super(Role.ACTUATOR);
  }

  /** Must stop the motor itself before anything slow, such as closing a link or saving a file. */
  abstract void use(ActuatorSettings settings, BridgeMotor motor, Shutdown shutdown)
      throws HardwareFault, IOException, InterruptedException;

  /** Returns the period that the watchdog holds the loop to. */
  Duration watchedPeriod(ActuatorSettings settings) {
    return Collections.max(List.of(settings.period(), BENCH_PERIOD));
  }

  @Override
  protected final void execute(Setting root)
      throws HardwareFault, IOException, InterruptedException {
    ActuatorSettings settings = ActuatorSettings.read(root);
    try (Shutdown shutdown = Shutdown.onSignal();
        BoardLock boardLock = BoardLock.take(settings.node());
        BridgeMotor motor =
            new BridgeMotor(
                boardLock.board(),
                settings.bridge(),
                settings.motor(),
                watchedPeriod(settings),
                System::nanoTime)) {
      motor.warmUp();
      motor.startWatchdog();
      use(settings, motor, shutdown);
    }
  }
}
