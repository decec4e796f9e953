package dev.upright.node;

/** How an actuator node moves its plant: a bridge, a software plant, or a recording. */
public interface Motor {
  /**
   * Applies a force until the next call. While the actuator is armed, this is called at least once
   * per slot.
   *
   * @param force one value per input, in N for a cart-pole; the array is reused
   * @param speed the cart's estimated speed in m/s, for the back-EMF
   * @throws HardwareFault if the motor must not run; its output is then already zero
   */
  void drive(double[] force, double speed) throws HardwareFault;

  /** Sets the output to zero and disables it, until the next {@link #drive}. Never throws. */
  void stop();
}
