package dev.upright.node;

/** How a sensor node sees its plant: encoders, a software plant, or a recording. */
public interface Sampler {
  /**
   * Reads what can be measured now. For a cart-pole that is the position in m from the track's
   * centre, then the angle in rad from upright, within ±π.
   */
  void sample(double[] into) throws HardwareFault;
}
