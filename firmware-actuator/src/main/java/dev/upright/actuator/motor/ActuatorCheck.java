package dev.upright.actuator.motor;

import dev.upright.board.Board;
import dev.upright.bringup.Finding;
import dev.upright.bringup.HostCheck;
import dev.upright.node.HardwareFault;
import java.util.ArrayList;
import java.util.List;

/** The actuator's own part of {@code check}. It never enables the bridge. */
public final class ActuatorCheck {
  /** What {@code check} and every command that drives say of a rig with no limit switches. */
  public static final Finding NO_SWITCHES =
      Finding.warning(
          "limit switches",
          "none are set, so only the encoders keep the cart from the ends of the track",
          "fit a normally closed switch at each end, and list their pins in bridge.limit_switches");

  private ActuatorCheck() {}

  /** Checks the device files, then the bridge's outputs and the switches, and the calibration. */
  public static List<Finding> run(ActuatorSettings settings, HostCheck host, Board board) {
    List<Finding> findings = new ArrayList<>(List.of(host.gpio(), host.pwm()));
    if (findings.stream().allMatch(Finding::isGood)) {
      try (BridgeMotor motor =
          new BridgeMotor(board, settings.bridge(), settings.motor(), settings.period(), () -> 0)) {
        findings.add(Finding.good("bridge", "its outputs open, and are at zero"));
        findings.add(switches(settings.bridge(), motor));
      } catch (HardwareFault fault) {
        findings.add(
            new Finding(
                "bridge",
                Board.reason(fault),
                "stop the service, and see with `gpioinfo` what else holds the pin"));
      }
    }
    findings.add(host.outputsRelease());
    findings.add(
        Finding.ofCalibration(
            "actuator", () -> MotorCalibration.read(settings.node().calibration())));
    return findings;
  }

  private static Finding switches(BridgeWiring wiring, BridgeMotor motor) {
    String subject = NO_SWITCHES.subject();
    try {
      motor.requireSwitchesClosed();
      return wiring.limitPins().isEmpty() ? NO_SWITCHES : Finding.good(subject, "closed");
    } catch (HardwareFault fault) {
      return new Finding(
          subject,
          Board.reason(fault),
          "move the cart off it, and wire its normally closed contact between the pin and ground");
    }
  }
}
