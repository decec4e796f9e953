package dev.upright.node;

/** How a sensor node sees its plant: encoders, a software plant, or a recording. */
public interface Sampler {
  /**
   * Reads what can be measured now. For a cart-pole that is the position in m from the track's
   * centre, then the angle in rad from upright, within ±π.
   */
  void sample(double[] into) throws HardwareFault;

  /**
   * Gives the outputs at a slot's start, which may be up to half a slot from now. Both are times in
   * ns on the node's clock. A plant that moves a slot at a time needs no more than a reading.
   */
  default void sampleAt(long slotStart, long now, double[] into) throws HardwareFault {
    sample(into);
  }
}
