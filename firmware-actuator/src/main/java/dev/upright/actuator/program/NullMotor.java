package dev.upright.actuator.program;

import dev.upright.node.Motor;

/** What a warm-up drives. */
final class NullMotor implements Motor {
  private int drives;

  @Override
  public void drive(double[] force, double speed) {
    drives++;
  }

  @Override
  public void stop() {}

  int drives() {
    return drives;
  }
}
