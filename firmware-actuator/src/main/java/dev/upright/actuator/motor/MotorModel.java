package dev.upright.actuator.motor;

import dev.upright.plant.Elementary;

/**
 * A DC motor as the cart feels it: force = gain · volts − backEmf · speed.
 *
 * @param gain N per V
 * @param backEmf N s/m
 * @param supply V across the bridge
 * @param maxDuty the largest share of the supply that the motor may get
 */
public record MotorModel(double gain, double backEmf, double supply, double maxDuty) {
  /** The bridge's duty for a force in N at a speed in m/s. */
  public double duty(double force, double speed, MotorCalibration calibration) {
    double share = share(force, speed);
    if (share == 0) {
      return 0;
    }
    double size = Math.min(Math.abs(share) + calibration.deadBand(share), maxDuty);
    return calibration.sign() * Math.copySign(size, share);
  }

  /** The voltage that this duty leaves beyond the dead band, positive to the right. */
  public double volts(double force, double speed, MotorCalibration calibration) {
    double share = share(force, speed);
    return supply * Elementary.clip(share, Math.max(0, maxDuty - calibration.deadBand(share)));
  }

  /** A motor with other constants on the same bridge. */
  public MotorModel with(double otherGain, double otherBackEmf) {
    return new MotorModel(otherGain, otherBackEmf, supply, maxDuty);
  }

  public double maxVolts() {
    return supply * maxDuty;
  }

  private double share(double force, double speed) {
    return (force + backEmf * speed) / (gain * supply);
  }
}
