package dev.upright.schedule;

import dev.upright.control.Matrix;
import dev.upright.schedule.RequiredRates.Rates;
import dev.upright.schedule.VirtualQueues.Penalty;

/** One plant's seven virtual queues, and what the present slot will add to them. */
final class PlantQueues implements Choice.Bid {
  private static final double BARRED = Double.POSITIVE_INFINITY;

  private final PlantView plant;
  private final RequiredRates required;
  private final Side uplink;
  private final Side downlink;
  private double QC;
  private Rates rates = Rates.EVERY_SLOT;

  /** One direction in the present slot. */
  private static final class Side {
    final LinkView link;
    final VirtualQueues queues;
    long age;
    double power;
    double score = BARRED;
    boolean scheduled;

    Side(LinkView link, Penalty penalty) {
      this.link = link;
      queues = new VirtualQueues(penalty);
    }

    void open() {
      age = link.age();
      power = Math.min(link.leastPower(), link.maxPower());
      score = link.leastPower() > link.maxPower() ? BARRED : queues.score(age, power);
      scheduled = false;
    }

    void give(Turn turn, PlantView plant) {
      turn.give(plant, power);
      scheduled = true;
    }

    void close(double rate) {
      queues.update(age, rate, scheduled, scheduled ? power : 0, link.maxPower());
    }
  }

  PlantQueues(PlantView plant, Penalty penalty, RequiredRates required) {
    this.plant = plant;
    this.required = required;
    uplink = new Side(plant.uplink(), penalty);
    downlink = new Side(plant.downlink(), penalty);
  }

  PlantView plant() {
    return plant;
  }

  /** Scores both links and finds the required rates, before anything is sent in the slot. */
  void open() {
    uplink.open();
    downlink.open();
    double[] x = plant.estimate();
    Matrix Ju = plant.stateCovariance();
    Matrix Jd = plant.actionCovariance();
    // The decoder is the dear part of a slot, and the rates seldom depend on it.
    rates =
        required.saturate(x, Ju, Jd, plant.uplink().decodingError(0), plant.actionError(0))
            ? Rates.EVERY_SLOT
            : required.clipped(
                x,
                Ju,
                Jd,
                plant.uplink().decodingError(uplink.power),
                plant.actionError(downlink.power));
  }

  void giveUplink(Turn turn) {
    uplink.give(turn, plant);
  }

  void giveDownlink(Turn turn) {
    downlink.give(turn, plant);
  }

  /** Updates the queues with what was scheduled since {@link #open}. */
  void close() {
    uplink.close(rates.uplink());
    downlink.close(rates.downlink());
    // QC = max(QC - su sd, 0) + m
    QC = Math.max(QC - (uplink.scheduled && downlink.scheduled ? 1 : 0), 0) + rates.joint();
  }

  @Override
  public double uplinkScore() {
    return uplink.scheduled || uplink.link.inFlight() ? BARRED : uplink.score;
  }

  @Override
  public double downlinkScore() {
    return downlink.scheduled || downlink.link.inFlight() ? BARRED : downlink.score;
  }

  @Override
  public double jointQueue() {
    return QC;
  }
}
