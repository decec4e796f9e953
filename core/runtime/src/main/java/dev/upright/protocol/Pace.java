package dev.upright.protocol;

/**
 * When a sensor may send its state unasked.
 *
 * @param stride it may in one slot of this many
 * @param spacing between one plant's slot and the next plant's
 * @param threshold the risk that the actuator's error must exceed
 * @param patience the slots to wait for an ack before it says the same again
 * @param quietUntil the first slot in which it may
 */
public record Pace(int stride, int spacing, double threshold, int patience, long quietUntil) {
  /** Tells whether a slot is that of the plant at this place in the cell. */
  public boolean isTurn(long slot, int index) {
    return (slot + (long) index * spacing) % stride == 0;
  }
}
