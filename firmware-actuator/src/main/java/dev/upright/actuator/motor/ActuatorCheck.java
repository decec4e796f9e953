package dev.upright.actuator.motor;

import dev.upright.board.Board;
import dev.upright.bringup.Finding;
import dev.upright.bringup.HostCheck;
import dev.upright.bringup.IoBoardCheck;
import dev.upright.ioboard.BoardReport;
import dev.upright.ioboard.PortSettings;
import dev.upright.node.HardwareFault;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The actuator's own part of {@code check}. It never enables the bridge. */
public final class ActuatorCheck {
  /** What {@code check} and every command that drives say of a rig with no limit switches. */
  public static final Finding NO_SWITCHES =
      Finding.warning(
          "limit switches",
          "none are set, so only the encoders keep the cart from the ends of the track",
          "fit a normally closed switch at each end, and list their pins in bridge.limit_switches");

  private static final Finding CLOSED = Finding.good(NO_SWITCHES.subject(), "closed");

  private ActuatorCheck() {}

  /** Checks the device files, then the bridge's outputs and the switches, and the calibration. */
  public static List<Finding> run(ActuatorSettings settings, HostCheck host, Board board) {
    List<Finding> findings =
        new ArrayList<>(
            settings.bridge() instanceof SerialBridgeWiring serial
                ? IoBoardCheck.run(serial.port(), board, report -> switches(serial.port(), report))
                : onPins(settings, host, board));
    findings.add(
        Finding.ofCalibration(
            "actuator", () -> MotorCalibration.read(settings.node().calibration())));
    return findings;
  }

  private static List<Finding> onPins(ActuatorSettings settings, HostCheck host, Board board) {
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
    return findings;
  }

  private static List<Finding> switches(PortSettings port, BoardReport report) {
    List<Finding> open =
        IntStream.range(0, 2)
            .filter(report::isOpen)
            .mapToObj(number -> openSwitch(SerialStage.openSwitch(port, number)))
            .toList();
    return open.isEmpty() ? List.of(CLOSED) : open;
  }

  private static Finding switches(BridgeConnection wiring, BridgeMotor motor) {
    try {
      motor.requireReady();
      return wiring.hasLimitSwitches() ? CLOSED : NO_SWITCHES;
    } catch (HardwareFault fault) {
      return openSwitch(Board.reason(fault));
    }
  }

  private static Finding openSwitch(String detail) {
    return new Finding(
        NO_SWITCHES.subject(),
        detail,
        "move the cart off it, and wire its normally closed contact between the pin and ground");
  }
}
