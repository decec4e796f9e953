package dev.upright.report;

import dev.upright.base.Peer;
import dev.upright.protocol.Mode;
import dev.upright.scenario.Scenario;

/** Adds up one plant's slots. */
final class PlantStatistics {
  private static final double NORMAL_95 = 1.96;

  private final PlantRow row;
  private final HoldCriterion judge;
  private final Scenario scenario;
  private long slots;
  private long uplinkAges;
  private long downlinkAges;
  private long states;
  private long commands;
  private double uplinkEnergy;
  private double downlinkEnergy;
  private long predictions;
  private long covered;
  private String fault = "";

  PlantStatistics(Scenario scenario, PlantRow row) {
    this.row = row;
    judge = new HoldCriterion(scenario, row);
    this.scenario = scenario;
  }

  void add(long slot) {
    judge.see(slot, row);
    slots++;
    uplinkAges += row.uplinkAge();
    downlinkAges += row.downlinkAge();
    if (row.stateSent()) {
      states++;
      uplinkEnergy += row.statePower();
    }
    if (row.commandSent()) {
      commands++;
      downlinkEnergy += row.commandPower();
    }
    Mode mode = row.mode();
    Peer peer = row.peer();
    if (mode == Mode.ARMED && peer != null && row.truth() != null) {
      predictions++;
      covered += Math.abs(peer.angle() - row.angle()) <= NORMAL_95 * peer.angleDeviation() ? 1 : 0;
    } else if (!mode.isDriving() && fault.isEmpty()) {
      fault = row.cause();
    }
  }

  boolean isLost() {
    return judge.isLost();
  }

  Summary.Plant summary() {
    double n = (double) Math.max(1, slots);
    return new Summary.Plant(
        row.plant().name(),
        judge.isHeld(),
        judge.worstAngle(),
        judge.worstSettledAngle(),
        uplinkAges / n,
        downlinkAges / n,
        states / n,
        commands / n,
        uplinkEnergy / n,
        downlinkEnergy / n,
        predictions == 0 ? null : covered / (double) predictions,
        judge.isLost() ? scenario.timeOf(judge.lostAt()) : null,
        judge.isHeld() ? null : judge.cause(),
        fault.isEmpty() ? null : fault);
  }
}
