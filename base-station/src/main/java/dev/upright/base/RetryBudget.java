package dev.upright.base;

/**
 * Bounds the share of one direction's turns that goes to nodes which missed their last one, however
 * many they are: they get half of what the other plants can spare. It is a token bucket. A node
 * needs more tokens in it the more turns it has missed in a row, so one that was unlucky goes
 * before one that is dead. An answer returns the tokens, so live nodes retry freely, and an outage
 * ends quickly.
 */
final class RetryBudget {
  /** The share of the turns when the other plants can spare none. */
  private static final double LEAST_SHARE = 0.15;

  private static final int DEPTH = 7;

  /** How many more tokens each further miss asks for. */
  private static final double STEP = 0.25;

  private final int turnsPerSlot;
  private double tokens = DEPTH;

  RetryBudget(int turnsPerSlot) {
    this.turnsPerSlot = turnsPerSlot;
  }

  /** The load is the turns per slot that the plants need whose nodes answer. */
  void openSlot(double load) {
    double spare = 1 - load / turnsPerSlot;
    add(turnsPerSlot * Math.max(LEAST_SHARE, spare / 2));
  }

  boolean isFull() {
    return tokens >= DEPTH + turnsPerSlot;
  }

  boolean allows(int misses) {
    return misses == 0 || tokens >= Math.min(1 + STEP * (misses - 1), DEPTH);
  }

  void spend() {
    tokens--;
  }

  void refund(int spent) {
    add(spent);
  }

  private void add(double more) {
    tokens = Math.min(tokens + more, DEPTH + turnsPerSlot);
  }
}
