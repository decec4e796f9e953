package dev.upright.base;

import dev.upright.loop.Loop;
import dev.upright.scenario.LinkSpec;
import dev.upright.scenario.Scenario;
import dev.upright.scenario.Scenario.Plant;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * Estimates which plants a link can hold. Each needs a state through before its expected risk
 * reaches a bound, and so takes a share of the slots: its load.
 */
public final class Admission {
  /** A state is as old as this many round trips by the time a retry has taken effect. */
  private static final double ROUND_TRIPS = 2.5;

  /** Losses cost more than their share of the slots, because some come in a row. */
  private static final double LOSS_EXPONENT = 1.3;

  private Admission() {}

  /**
   * Returns the share of one message per slot that a plant needs.
   *
   * @param delivery the share of turns that are answered
   * @param roundTrip in slots
   */
  public static double load(Loop loop, double delivery, double roundTrip) {
    return turnsPerState(delivery) * statesPerSlot(loop.bearableAge(), roundTrip);
  }

  /** Returns the turns per slot that these plants need, on the link as it is measured. */
  static double load(List<Peer> peers, Predicate<Peer> counted, CellTime time) {
    double roundTrip = time.roundTrip().mean() / (double) time.period();
    double states = 0;
    for (Peer peer : peers) {
      states += counted.test(peer) ? statesPerSlot(peer.bearableAge(), roundTrip) : 0;
    }
    return turnsPerState(time.delivery()) * states;
  }

  private static double statesPerSlot(int bearableAge, double roundTrip) {
    return 1 / Math.max(1, bearableAge - ROUND_TRIPS * roundTrip);
  }

  private static double turnsPerState(double delivery) {
    return StrictMath.pow(Math.max(delivery, 1e-3), -LOSS_EXPONENT);
  }

  /** Returns how many messages per slot the cell has in its narrower direction. */
  static int room(Scenario scenario) {
    return Math.min(scenario.budget().states(), scenario.budget().commands());
  }

  /** Returns the plants that fit the link as the scenario describes it, in order of priority. */
  static BitSet fitting(Scenario scenario) {
    BitSet fitting = new BitSet();
    double load = 0;
    Comparator<Plant> byPriority = Comparator.comparingInt(plant -> -plant.group().priority());
    for (Plant plant : scenario.plants().stream().sorted(byPriority).toList()) {
      LinkSpec link = plant.group().link();
      // A turn needs its grant and its state, or its command and its ack.
      double delivery =
          (1 - Math.max(link.uplinkLoss(), link.downlinkLoss())) * (1 - link.signallingLoss());
      load += load(plant.group().loop(), delivery, link.leastDelay() + link.mostDelay());
      if (load > room(scenario) + 1e-9 && !fitting.isEmpty()) {
        break;
      }
      fitting.set(plant.index());
    }
    return fitting;
  }
}
