package dev.upright.bringup;

import dev.upright.config.Setting;
import dev.upright.plant.pole.PolePlant;

/** An axis of a rig that has an encoder. The motor drives the cart or the arm. */
public enum RigAxis {
  CART("m", 1, 1),
  /**
   * Its distances are those of an arm of 0.1 m, since a rig that is calibrated has no model yet.
   */
  ARM("rad", 10, 10),
  /** Its speed is what a pole of about half a metre reaches when it falls. */
  POLE("rad", Double.NaN, 12);

  private final String unit;
  private final double perMetre;
  private final double usualTopSpeed;

  RigAxis(String unit, double perMetre, double usualTopSpeed) {
    this.unit = unit;
    this.perMetre = perMetre;
    this.usualTopSpeed = usualTopSpeed;
  }

  public static RigAxis drivenIn(PolePlant model) {
    return model.axis().turns() ? ARM : CART;
  }

  public String unit() {
    return unit;
  }

  /** Returns how far the cart or the arm goes while the pole's pivot goes this many m. */
  public double atPivot(double metres) {
    return metres * perMetre;
  }

  /** In its unit per s. */
  public double usualTopSpeed() {
    return usualTopSpeed;
  }

  /** Returns its key in files, and its name in messages. */
  @Override
  public String toString() {
    return Setting.spell(this);
  }
}
