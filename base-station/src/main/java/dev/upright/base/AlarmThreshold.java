package dev.upright.base;

import dev.upright.protocol.Pace;

/**
 * The risk above which sensors send alarms: λ = LEAST / (1 - r)², where r is the share of recent
 * slots that alarms took. It is the price of a slot, which rises steeply as the link fills.
 */
final class AlarmThreshold {
  /** The risk of an error of a fifth of the angle to be held. */
  private static final double LEAST = 0.04;

  /** The time constant of r, in slots. */
  private static final double MEMORY = 50;

  /** The slots that a command may wait for the downlink. */
  private static final int DOWNLINK_WAIT = 3;

  private final CellTime time;
  private final int budget;
  private double share;
  private double announced = LEAST;

  AlarmThreshold(CellTime time, int budget) {
    this.time = time;
    this.budget = budget;
  }

  /**
   * Notes a slot with so many alarms, and tells whether λ has doubled or halved since it last told.
   */
  boolean update(int alarms) {
    share += (alarms / (double) budget - share) / MEMORY;
    boolean changed = threshold() > 2 * announced || threshold() < announced / 2;
    announced = changed ? threshold() : announced;
    return changed;
  }

  private double threshold() {
    return LEAST / (free() * free());
  }

  private double free() {
    return Math.max(1 - share, 1 / MEMORY);
  }

  Pace pace() {
    // Twice the base's own wait covers the state, its command and the ack.
    return new Pace(
        threshold(), 2 * (time.patienceInSlots() + DOWNLINK_WAIT), Pace.FULL_BURST * free());
  }
}
