package dev.upright.bringup;

import dev.upright.config.BadInputException;

/**
 * One line of a node's {@code check}.
 *
 * @param fix what to do about it; empty if nothing is wrong
 * @param isGood whether the check passes, as it does with a warning
 */
public record Finding(String subject, String detail, String fix, boolean isGood) {
  /** A finding that fails the check, unless there is nothing to fix. */
  public Finding(String subject, String detail, String fix) {
    this(subject, detail, fix, fix.isEmpty());
  }

  /** Something that works, but is unwise. */
  public static Finding warning(String subject, String detail, String fix) {
    return new Finding(subject, detail, fix, true);
  }

  public static Finding good(String subject, String detail) {
    return new Finding(subject, detail, "");
  }

  /** Whether a node's calibration can be read. */
  public static Finding ofCalibration(String node, Runnable read) {
    try {
      read.run();
      return good("calibration", "present");
    } catch (BadInputException e) {
      return new Finding(
          "calibration", String.valueOf(e.getMessage()), "run `upright-" + node + " calibrate`");
    }
  }

  @Override
  public String toString() {
    String line = subject + ": " + detail;
    if (fix.isEmpty()) {
      return "ok    " + line;
    }
    return (isGood ? "warn  " : "FAIL  ") + line + "\n      fix: " + fix;
  }
}
