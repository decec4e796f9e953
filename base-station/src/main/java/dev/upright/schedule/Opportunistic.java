package dev.upright.schedule;

import dev.upright.config.Setting;
import java.util.function.Function;

/**
 * Each link to the plant with the best channel: the largest |H|² on the analog link, and on a
 * packet link the best recent delivery, with ties to the oldest.
 */
final class Opportunistic extends Baseline {
  /** Delivery is estimated from a few dozen turns, so rates this close count as a tie. */
  private final double tolerance;

  Opportunistic(Setting options) {
    tolerance = options.allow("tolerance").get("tolerance").or(0.3).between(0, 1);
  }

  @Override
  void chooseUplink(Turn turn) {
    choose(turn, PlantView::uplink);
  }

  @Override
  void chooseDownlink(Turn turn) {
    choose(turn, PlantView::downlink);
  }

  private void choose(Turn turn, Function<PlantView, LinkView> direction) {
    while (turn.remaining() > 0) {
      double best = 0;
      for (PlantView plant : turn.plants()) {
        best = Math.max(best, quality(direction.apply(plant)));
      }
      PlantView chosen = null;
      long oldest = -1;
      for (PlantView plant : turn.plants()) {
        LinkView link = direction.apply(plant);
        boolean tied = quality(link) >= best - (link.isAnalog() ? 0 : tolerance);
        if (tied && !link.inFlight() && link.age() > oldest) {
          chosen = plant;
          oldest = link.age();
        }
      }
      if (chosen == null) {
        return;
      }
      turn.give(chosen);
    }
  }

  private static double quality(LinkView link) {
    return link.inFlight() ? 0 : link.isAnalog() ? link.gain() : link.delivery();
  }
}
