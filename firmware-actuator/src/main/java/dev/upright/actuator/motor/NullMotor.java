package dev.upright.actuator.motor;

import dev.upright.node.Motor;

/** What a warm-up drives. */
public final class NullMotor implements Motor {
  private int drives;

  @Override
  public void drive(double[] force, double speed) {
    drives++;
  }

  @Override
  public void stop() {}

  public int drives() {
    return drives;
  }
}
