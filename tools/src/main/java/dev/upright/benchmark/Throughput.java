package dev.upright.benchmark;

import dev.upright.loop.Loop;
import dev.upright.rig.SoftwarePlant;
import dev.upright.scenario.Scenario;
import dev.upright.testbed.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Plant-slots a second in virtual time, in turns with the same plants under a wired LQR. */
final class Throughput {
  private static final int ROUNDS = 8;

  /** The first rounds include the JVM's warm-up. */
  record Round(long plantSlotsPerSecond, long plantsAlone) {}

  private Throughput() {}

  static List<Round> measure() {
    Scenario lab = Scenario.load("lab", "duration=1000");
    return IntStream.range(0, ROUNDS)
        .mapToObj(
            round ->
                new Round(
                    rate(lab, () -> Simulation.of(lab).run()), rate(lab, () -> runAlone(lab))))
        .toList();
  }

  private static long rate(Scenario scenario, Runnable run) {
    long start = System.nanoTime();
    run.run();
    double seconds = (double) (System.nanoTime() - start) * 1e-9;
    return Math.round((double) scenario.slots() * scenario.plants().size() / seconds);
  }

  /** With no nodes and no link: what any simulator of these plants has to do. */
  private static void runAlone(Scenario scenario) {
    for (Scenario.Plant spec : scenario.plants()) {
      SoftwarePlant plant = new SoftwarePlant(scenario, spec);
      Loop loop = spec.group().loop();
      double[] state = new double[loop.model().states()];
      double[] force = new double[loop.model().inputs()];
      for (long slot = 0; slot < scenario.slots(); slot++) {
        Arrays.setAll(state, plant::state);
        loop.steer(state, force);
        plant.drive(force, 0);
        plant.step(0);
      }
    }
  }
}
