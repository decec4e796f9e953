package dev.upright.schedule;

/** What the paper's baselines share: a command follows each state. */
abstract class Baseline implements Scheduler {
  /**
   * Gives the downlink to the plant that had the uplink. Where the link has delay, a command waits
   * for its state, which is the best that a baseline can do.
   */
  @Override
  public void downlink(Turn turn) {
    answerStates(turn);
    // The state was lost, and the base's prediction goes down in its place.
    turn.giveToBest(
        plant -> plant.uplink().sinceTurn() == 0 && !plant.downlink().inFlight() ? 1 : 0);
  }

  static void answerStates(Turn turn) {
    turn.giveToBest(plant -> plant.hasUnsentState() ? plant.downlink().sinceTurn() : 0);
  }
}
