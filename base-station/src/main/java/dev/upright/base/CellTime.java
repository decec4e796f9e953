package dev.upright.base;

import dev.upright.scenario.Scenario;

/** The present slot, and how the link as a whole has been answering. All plants share one. */
final class CellTime {
  private static final double DELIVERY_MEMORY = 200;

  private final long period;
  private final RoundTrip roundTrip;
  private final RetryBudget uplinkRetries;
  private final RetryBudget downlinkRetries;
  private long slot;
  private long answeredSlot = -1;
  private int missesInARow;
  private double delivery = 1;

  CellTime(long period, Scenario.Budget budget) {
    uplinkRetries = new RetryBudget(budget.states());
    downlinkRetries = new RetryBudget(budget.commands());
    this.period = period;
    roundTrip = new RoundTrip(period);
  }

  /** Returns the length of a slot in ns. */
  long period() {
    return period;
  }

  long slot() {
    return slot;
  }

  void advance() {
    slot++;
  }

  RetryBudget uplinkRetries() {
    return uplinkRetries;
  }

  RetryBudget downlinkRetries() {
    return downlinkRetries;
  }

  RoundTrip roundTrip() {
    return roundTrip;
  }

  /** Returns the slots to wait for an answer beyond the one in which it was asked for. */
  int patienceInSlots() {
    return (int) (roundTrip.patience() / period);
  }

  /** Returns the share of recent turns, in both directions, that live nodes answered. */
  double delivery() {
    return delivery;
  }

  /** Returns the slot in which any node last answered, or -1. */
  long answeredSlot() {
    return answeredSlot;
  }

  /** Returns how many turns have gone unanswered since any node last answered. */
  int missesInARow() {
    return missesInARow;
  }

  /**
   * Notes an answer from a node that had missed so many turns. Only now are they known as the
   * link's.
   */
  void answered(long sample, int misses) {
    roundTrip.add(sample);
    answeredSlot = slot;
    missesInARow = 0;
    for (int miss = 0; miss < misses; miss++) {
      delivery -= delivery / DELIVERY_MEMORY;
    }
    delivery += (1 - delivery) / DELIVERY_MEMORY;
  }

  void missed() {
    missesInARow++;
  }
}
