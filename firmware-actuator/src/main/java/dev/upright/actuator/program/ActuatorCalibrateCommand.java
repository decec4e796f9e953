package dev.upright.actuator.program;

import dev.upright.actuator.motor.ActuatorSettings;
import dev.upright.actuator.motor.BridgeMotor;
import dev.upright.actuator.motor.MotorCalibration;
import dev.upright.bringup.Procedure;
import dev.upright.cli.Shutdown;
import dev.upright.node.HardwareFault;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import picocli.CommandLine.Command;

/** The actuator's {@code calibrate}. */
@Command(
    name = "calibrate",
    description = "Find the motor's sign and dead band at low power. Needs the sensor's feed.")
final class ActuatorCalibrateCommand extends MotorCommand {
  @Override
  void use(ActuatorSettings settings, BridgeMotor motor, Shutdown shutdown)
      throws HardwareFault, IOException, InterruptedException {
    try (BenchLink link = new BenchLink(settings.node())) {
      Procedure<MotorCalibration> procedure =
          link.stoppable(motor.calibrating(link.awaitFeed()), motor);
      MotorCalibration found;
      try {
        found = guide(shutdown).underPower(procedure, Duration.ofMillis(1));
      } finally {
        motor.close();
      }
      found.save(settings.node().calibration());
      say(
          String.format(
              Locale.ROOT,
              "Sign %+d, dead band %.1f%% to the right and %.1f%% to the left. Saved %s.",
              found.sign(),
              100 * found.deadBandRight(),
              100 * found.deadBandLeft(),
              settings.node().calibration()));
    }
  }
}
