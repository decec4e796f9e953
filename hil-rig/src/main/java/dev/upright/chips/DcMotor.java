package dev.upright.chips;

import dev.upright.plant.pole.PolePlant;

/**
 * A permanent-magnet motor and its gearing, in a cart's units, or for an arm in N m and rad. Its
 * inductance is left out.
 *
 * @param constant N per A, which is also V per m/s
 * @param resistance Ω
 * @param supply V
 */
record DcMotor(double constant, double resistance, double supply) {
  private static final double SUPPLY_VOLTS = 12;

  /** Of the pivot, in m/s. */
  private static final double FREE_SPEED = 5;

  /** A motor that stalls at twice a plant's greatest force, so that it still has that at speed. */
  static DcMotor sizedFor(PolePlant plant) {
    double constant = SUPPLY_VOLTS * plant.lever() / FREE_SPEED;
    return new DcMotor(constant, constant * SUPPLY_VOLTS / (2 * plant.maxForce()), SUPPLY_VOLTS);
  }

  /** The force at a signed share of the supply, of which {@code deadBand} has no effect. */
  double force(double share, double deadBand, double speed) {
    double volts = Math.copySign(Math.max(0, Math.abs(share) - deadBand), share) * supply;
    // V = R i + k v, F = k i
    return constant * (volts - constant * speed) / resistance;
  }
}
