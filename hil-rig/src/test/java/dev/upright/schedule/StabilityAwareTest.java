package dev.upright.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.upright.config.Setting;
import dev.upright.loop.Loop;
import dev.upright.scenario.Scenario;
import dev.upright.schedule.RequiredRates.Rates;
import dev.upright.testbed.Simulation;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StabilityAwareTest {
  private static final int PLANTS = 3;
  private static final int NONE = PLANTS;

  @ParameterizedTest(name = "V = {0} with {1}")
  @CsvSource({"1, gp-direct", "30, gp-direct", "1000, gp-recursive", "30, kalman"})
  void minimisesThePapersObjectiveInEverySlotOfARun(double V, String predictor) {
    Scenario s =
        Scenario.load(
                "analog",
                "scheduler=stability-aware",
                "predictor=" + predictor,
                "stability_aware.v=" + V,
                "link.snr_threshold_db=20",
                "duration=3")
            .trial(PLANTS, 1);
    Referee referee = new Referee(s.newScheduler(), V);
    Simulation.of(
            new Scenario(
                s.source(),
                s.cell(),
                s.period(),
                s.duration(),
                s.seed(),
                referee,
                s.method(),
                s.alarms(),
                s.admission(),
                s.budget(),
                s.holdSpec(),
                s.groups(),
                s.events()))
        .run();
    assertThat(referee.judged).isGreaterThan(250);
  }

  /** Keeps the paper's queues for itself, and tries every schedule. Links are 0 up and 1 down. */
  private static final class Referee implements Scheduler, SchedulerProvider {
    private final Scheduler scheduler;
    private final double V;
    private final double[][] Qb = new double[PLANTS][2];
    private final double[][] QP = new double[PLANTS][2];
    private final double[][] Ql = new double[PLANTS][2];
    private final double[] QC = new double[PLANTS];
    private final double[][] age = new double[PLANTS][2];
    private final double[][] power = new double[PLANTS][2];
    private final Rates[] rates = new Rates[PLANTS];
    private List<PlantView> plants = List.of();
    private int judged;

    Referee(Scheduler scheduler, double V) {
      this.scheduler = scheduler;
      this.V = V;
    }

    @Override
    public void uplink(Turn turn) {
      if (!plants.isEmpty()) {
        int[] chosen = {scheduled(0), scheduled(1)};
        // Until a plant has been heard there is no command to send it.
        if (turn.slot() > 20) {
          assertThat(objective(chosen[0], chosen[1])).isCloseTo(least(), within(1e-9));
          judged++;
        }
        update(chosen);
      }
      plants = List.copyOf(turn.plants());
      plants.forEach(this::look);
      scheduler.uplink(turn);
    }

    private void look(PlantView plant) {
      int i = plant.index();
      for (int l = 0; l < 2; l++) {
        age[i][l] = (double) link(i, l).age();
        power[i][l] = link(i, l).leastPower();
      }
      Loop loop = plant.loop();
      rates[i] =
          new RequiredRates(loop.system(), loop.K(), loop.W(), 0.01)
              .clipped(
                  plant.estimate(),
                  plant.stateCovariance(),
                  plant.actionCovariance(),
                  plant.uplink().decodingError(Math.min(100, power[i][0])),
                  plant.actionError(Math.min(100, power[i][1])));
    }

    private int scheduled(int l) {
      for (int i = 0; i < PLANTS; i++) {
        if (link(i, l).sinceTurn() == 1) {
          return i;
        }
      }
      return NONE;
    }

    private double least() {
      double least = 0;
      for (int up = 0; up <= NONE; up++) {
        for (int down = 0; down <= NONE; down++) {
          least = Math.min(least, objective(up, down));
        }
      }
      return least;
    }

    private double objective(int up, int down) {
      return score(up, 0) + score(down, 1) - (up == down && up != NONE ? QC[up] : 0);
    }

    private double score(int i, int l) {
      if (i == NONE) {
        return 0;
      }
      return power[i][l] > 100
          ? Double.POSITIVE_INFINITY
          : -Qb[i][l] * age[i][l] - Ql[i][l] + QP[i][l] * power[i][l];
    }

    private void update(int[] chosen) {
      for (int i = 0; i < PLANTS; i++) {
        for (int l = 0; l < 2; l++) {
          double s = chosen[l] == i ? 1 : 0;
          double gb = Math.max(1, Math.min(V / Qb[i][l] - 1, 20));
          double gP = Math.max(0, Math.min(V / QP[i][l] - 1, 100));
          Qb[i][l] = Math.max(Qb[i][l] - gb, 0) + age[i][l];
          QP[i][l] = Math.max(QP[i][l] - gP, 0) + s * power[i][l];
          Ql[i][l] = Math.max(Ql[i][l] - s, 0) + (l == 0 ? rates[i].uplink() : rates[i].downlink());
        }
        QC[i] = Math.max(QC[i] - (chosen[0] == i && chosen[1] == i ? 1 : 0), 0) + rates[i].joint();
      }
    }

    private LinkView link(int i, int l) {
      return l == 0 ? plants.get(i).uplink() : plants.get(i).downlink();
    }

    @Override
    public void downlink(Turn turn) {
      scheduler.downlink(turn);
    }

    @Override
    public String name() {
      return "referee";
    }

    @Override
    public Scheduler create(Setting options) {
      return this;
    }
  }
}
