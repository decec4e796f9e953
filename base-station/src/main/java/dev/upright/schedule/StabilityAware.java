package dev.upright.schedule;

import dev.upright.config.Setting;
import dev.upright.loop.Loop;
import dev.upright.schedule.VirtualQueues.Penalty;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The scheduler of Girgis et al.: drift plus penalty over virtual queues of age, power and required
 * rate. It chooses both links at the start of a slot, and sends at the least power that is decoded.
 */
final class StabilityAware implements Scheduler {
  private final Penalty penalty;
  private final double zeta;
  private final Map<Loop, RequiredRates> conditions = new HashMap<>();
  private final Map<Integer, PlantQueues> accounts = new HashMap<>();

  /** The plants that take part in this slot. The queues of the others stand still. */
  private final List<PlantQueues> open = new ArrayList<>();

  private final List<PlantQueues> toCommand = new ArrayList<>();

  StabilityAware(Setting options) {
    options.allow("v", "zeta", "age_weight", "power_weight", "max_age");
    penalty = Penalty.read(options);
    zeta = options.get("zeta").or(0.01).between(0, 1);
  }

  @Override
  public void uplink(Turn turn) {
    open.forEach(PlantQueues::close);
    open.clear();
    toCommand.clear();
    for (PlantView plant : turn.plants()) {
      open.add(accounts.computeIfAbsent(plant.index(), i -> newAccount(plant)));
    }
    open.forEach(PlantQueues::open);
    // The paper has room for one message each way. A wider budget repeats its choice.
    while (turn.remaining() > 0) {
      Choice<PlantQueues> choice = Choice.among(open);
      if (choice.downlink() != null) {
        toCommand.add(choice.downlink());
      }
      if (choice.uplink() == null) {
        return;
      }
      choice.uplink().giveUplink(turn);
    }
  }

  private PlantQueues newAccount(PlantView plant) {
    return new PlantQueues(
        plant,
        penalty,
        conditions.computeIfAbsent(
            plant.loop(), loop -> new RequiredRates(loop.system(), loop.K(), loop.W(), zeta)));
  }

  @Override
  public void downlink(Turn turn) {
    for (PlantQueues account : toCommand) {
      if (turn.remaining() > 0 && canCommand(turn, account)) {
        account.giveDownlink(turn);
      }
    }
    // Where the chosen plant's state was lost or is late, the slot goes to the next best.
    while (turn.remaining() > 0) {
      PlantQueues best = null;
      double least = 0;
      for (PlantQueues account : open) {
        if (account.downlinkScore() < least && canCommand(turn, account)) {
          best = account;
          least = account.downlinkScore();
        }
      }
      if (best == null) {
        return;
      }
      best.giveDownlink(turn);
    }
  }

  /** A command that tells the actuator nothing new would reset its age and do no good. */
  private static boolean canCommand(Turn turn, PlantQueues account) {
    PlantView plant = account.plant();
    return plant.downlinkRisk() > 0 && turn.plants().contains(plant);
  }
}
