package dev.upright.report;

import dev.upright.base.MeasuredLink;
import dev.upright.config.Setting;
import dev.upright.scenario.Scenario;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Tallies a run, in memory that does not grow with it. */
public final class RunStatistics {
  private final Scenario scenario;
  private final List<PlantStatistics> tallies;
  private long slots;
  private boolean anyLost;

  public RunStatistics(Scenario scenario, List<PlantRow> rows) {
    this.scenario = scenario;
    tallies = rows.stream().map(row -> new PlantStatistics(scenario, row)).toList();
  }

  public void slotEnded(long slot) {
    slots++;
    for (PlantStatistics tally : tallies) {
      tally.add(slot);
      anyLost |= tally.isLost();
    }
  }

  /** Tells whether some plant can no longer end as held. */
  public boolean anyLost() {
    return anyLost;
  }

  public Summary summary(
      long lateSlots, long malformed, @Nullable MeasuredLink link, RunLog runLog) {
    List<Summary.Plant> plants = tallies.stream().map(PlantStatistics::summary).toList();
    tallies.stream().flatMap(tally -> tally.doubt().stream()).distinct().forEach(runLog::warn);
    int held = (int) plants.stream().filter(Summary.Plant::held).count();
    OptionalDouble coverage =
        plants.stream()
            .map(Summary.Plant::coverage)
            .filter(Objects::nonNull)
            .mapToDouble(Double::doubleValue)
            .average();
    return new Summary(
        Summary.VERSION,
        held == plants.size(),
        held,
        mean(plants, Summary.Plant::lqrCost),
        Math.sqrt(mean(plants, plant -> plant.rmsAngle() * plant.rmsAngle())),
        mean(plants, Summary.Plant::meanAge),
        scenario.scheduler().name(),
        scenario.method().predictor().name(),
        scenario.hasAlarms(),
        runLog.alarmShare(),
        scenario.seed(),
        slots,
        lateSlots,
        runLog.messages(),
        malformed,
        link,
        mean(plants, plant -> plant.meanUplinkPower() + plant.meanDownlinkPower()),
        plants.stream().mapToDouble(this::cost).sum(),
        coverage.isPresent() ? coverage.getAsDouble() : null,
        scenario.groups().stream().map(group -> HoldRule.of(scenario, group)).toList(),
        runLog.warnings(),
        plants);
  }

  private static double mean(List<Summary.Plant> plants, ToDoubleFunction<Summary.Plant> figure) {
    return plants.stream().mapToDouble(figure).average().orElse(0);
  }

  private double cost(Summary.Plant plant) {
    Setting weights = scenario.source().get("stability_aware");
    double ages =
        StrictMath.log1p(plant.meanUplinkAge()) + StrictMath.log1p(plant.meanDownlinkAge());
    double powers =
        StrictMath.log1p(plant.meanUplinkPower()) + StrictMath.log1p(plant.meanDownlinkPower());
    return weights.get("age_weight").or(1).number() * ages
        + weights.get("power_weight").or(1).number() * powers;
  }
}
