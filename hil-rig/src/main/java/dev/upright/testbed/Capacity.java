package dev.upright.testbed;

import dev.upright.link.Links;
import dev.upright.scenario.Scenario;
import java.util.function.IntConsumer;

/** Finds the most plants of a scenario's last group that are held on every one of its seeds. */
public final class Capacity {
  private final Scenario scenario;
  private final Seeds seeds;
  private final Links links = new Links();

  public Capacity(Scenario scenario) {
    this(scenario, Seeds.DEFAULT);
  }

  public Capacity(Scenario scenario, Seeds seeds) {
    this.seeds = seeds;
    // Admission would turn away the very plants that are being counted.
    this.scenario = scenario.with("admission=false");
    // A trace that cannot be read is reported here, and not from inside a worker.
    links.of(scenario);
  }

  /** Returns how many counts a search up to {@code most} tries, at worst. */
  public static int steps(int most) {
    return 2 * (Integer.SIZE - Integer.numberOfLeadingZeros(most));
  }

  /** Doubles the count until it fails and then bisects, telling {@code tried} of each count. */
  public int search(int most, IntConsumer tried) {
    int held = 0;
    int failed = most + 1;
    while (failed - held > 1) {
      int count = failed > most ? Math.min(most, Math.max(4, 2 * held)) : (held + failed) / 2;
      if (holds(count)) {
        held = count;
      } else {
        failed = count;
      }
      tried.accept(count);
    }
    return held;
  }

  /** Runs the seeds on all cores. */
  public boolean holds(int count) {
    return seeds.list().parallelStream()
        .allMatch(seed -> Simulation.of(scenario.trial(count, seed), links).holds());
  }
}
