package dev.upright.schedule;

/** Both links to each plant in turn. */
final class RoundRobin extends Baseline {
  @Override
  void chooseUplink(Turn turn) {
    turn.giveToBest(plant -> plant.uplink().sinceTurn());
  }
}
