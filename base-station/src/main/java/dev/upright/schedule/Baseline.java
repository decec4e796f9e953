package dev.upright.schedule;


/** What the baselines share: full power, and no alarms. */
abstract class Baseline implements Scheduler {
  @Override
  public final void uplink(Turn turn) {
    chooseUplink(turn);
  }

  @Override
  public final void downlink(Turn turn) {
    chooseDownlink(turn);
  }

  abstract void chooseUplink(Turn turn);

  /**
   * Gives the downlink to the plant that had the uplink. Where the link has delay, a command waits
   * for its state, which is the best that a baseline can do.
   */
  void chooseDownlink(Turn turn) {
    answerStates(turn);
    // The state was lost, and the base's prediction goes down in its place.
    turn.giveToBest(
        plant -> plant.uplink().sinceTurn() == 0 && !plant.downlink().inFlight() ? 1 : 0);
  }

  static void answerStates(Turn turn) {
    turn.giveToBest(plant -> plant.hasUnsentState() ? plant.downlink().sinceTurn() : 0);
  }

  @Override
  public final boolean takesAlarms() {
    return false;
  }
}
