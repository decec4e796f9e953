package dev.upright.schedule;

import java.util.function.Function;

/**
 * What the paper's baselines share: a command follows each state. Their rules can pass a plant over
 * for good, so one that has waited for half of {@code limits.silence} goes first.
 */
abstract class Baseline implements Scheduler {
  @Override
  public final void uplink(Turn turn) {
    serveOverdue(turn, PlantView::uplink);
    chooseUplink(turn);
  }

  @Override
  public final void downlink(Turn turn) {
    serveOverdue(turn, PlantView::downlink);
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

  private static void serveOverdue(Turn turn, Function<PlantView, LinkView> direction) {
    turn.giveToBest(
        plant -> {
          LinkView link = direction.apply(plant);
          return 2 * link.age() > plant.silenceLimit() && !link.inFlight()
              ? link.age() / (double) plant.silenceLimit()
              : 0;
        });
  }

  static void answerStates(Turn turn) {
    turn.giveToBest(plant -> plant.hasUnsentState() ? plant.downlink().sinceTurn() : 0);
  }
}
