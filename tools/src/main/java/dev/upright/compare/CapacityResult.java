package dev.upright.compare;

import dev.upright.scenario.Scenario;
import dev.upright.schedule.Scheduler;
import dev.upright.testbed.Capacity;
import dev.upright.testbed.Seeds;

/**
 * How many plants a method holds at the best of its tunings.
 *
 * @param method with the settings of that tuning
 * @param atLeast whether the search ended at its bound, with every plant held
 */
record CapacityResult(ComparedMethod method, int capacity, boolean atLeast) {
  /**
   * Plants with a band each do not compete, so a method that holds this many is tried no further.
   */
  static final int UNSHARED_BOUND = 20;

  /** The scenario's own settings stand unless another tuning holds more. */
  static CapacityResult search(Scenario scenario, Seeds seeds, ComparedMethod method, int bound) {
    Scenario untuned = method.on(scenario);
    Capacity own = new Capacity(untuned, seeds);
    Scheduler scheduler = untuned.newScheduler();
    boolean competing = scheduler.sharesSlots() || scheduler.airtime(bound) > 1;
    int most = competing ? bound : Math.min(bound, UNSHARED_BOUND);
    ComparedMethod best = method;
    int capacity = !competing && own.holds(most) ? most : own.search(most, count -> {});
    for (ComparedMethod tuned : ComparedMethods.tunings(method)) {
      if (capacity == most) {
        break;
      }
      Capacity other = new Capacity(tuned.on(scenario), seeds);
      if (other.holds(capacity + 1)) {
        int found = other.search(most, count -> {});
        best = found > capacity ? tuned : best;
        capacity = Math.max(capacity, found);
      }
    }
    return new CapacityResult(best, capacity, capacity == most);
  }
}
