package dev.upright.compare;

import dev.upright.chart.Page;
import dev.upright.report.HoldRule;
import dev.upright.scenario.Scenario;
import dev.upright.testbed.Seeds;
import java.util.List;
import java.util.Locale;

/** Lays out report.html. */
final class Report {
  static final List<String> HEADER = List.of("Method", "Plants held", "Settings");

  private final Scenario scenario;
  private final Page page;

  Report(String name, Scenario scenario, Seeds seeds, List<CapacityResult> results) {
    this.scenario = scenario;
    page =
        new Page("Every method on " + name)
            .heading("Plants held")
            .paragraph(
                "The most plants of the last group that are held for %s s, on all of seeds %s, where %s. Every method meets the same plants and random draws. Settings are named where they differ from the scenario's. Where each plant has a whole band they do not compete, and the search stops at %s."
                    .formatted(
                        scenario.duration(),
                        seeds,
                        HoldRule.of(scenario, scenario.groups().get(scenario.groups().size() - 1))
                            .text(),
                        CapacityResult.UNSHARED_BOUND))
            .table(HEADER, results.stream().map(Report::row).toList())
            .chart(PaperFigures.plantsHeld(results));
  }

  static List<String> row(CapacityResult result) {
    return List.of(
        result.method().label(),
        (result.atLeast() ? "at least " : "") + result.capacity(),
        String.join(" ", result.method().settings()));
  }

  /** Adds the figures for one count of the last group. */
  void addCell(int count, List<Observation> methods) {
    String size = plants(count);
    int runs = Observation.runs(scenario);
    page.heading("With " + size)
        .paragraph(
            "%s from seed %s. Rates, ages and power count the slots until the first plant drops out of the schedule. The angle is the judged state, in its own unit; once it has diverged, it counts as the bound of a fall. Click a name in a legend to hide its line."
                .formatted(runs == 1 ? "One run" : "Means of " + runs + " runs", scenario.seed()))
        .table(
            List.of("Method", "Outcome", "Mean |angle|", "Mean age (slots)", "Power (mW)"),
            methods.stream().map(Report::row).toList())
        .chart(PaperFigures.meanAngles("Mean angle per plant, " + size, methods));
    List<Observation> rated = methods.stream().filter(m -> hasOwnRates(m.method())).toList();
    page.chart(PaperFigures.rates("Uplink rates, " + size, rated, Observation::uplinkRates))
        .chart(PaperFigures.rates("Downlink rates, " + size, rated, Observation::downlinkRates))
        .paragraph(
            "The last group's first plant, in the first run. Its angle is drawn until it falls, and its ages until it drops out.");
    List<Observation> traced =
        methods.stream().filter(m -> !is(m, ComparedMethods.RECURSIVE)).toList();
    PaperFigures.overTime("One of " + size, scenario, traced).forEach(page::chart);
    List<Observation> kinds =
        methods.stream()
            .filter(m -> is(m, ComparedMethods.DIRECT) || is(m, ComparedMethods.RECURSIVE))
            .toList();
    PaperFigures.overTime("Direct against recursive, " + size, scenario, kinds)
        .forEach(page::chart);
  }

  /** The rates of the other methods are fixed, or repeat those of one that is shown. */
  private static boolean hasOwnRates(ComparedMethod method) {
    return !List.of("ideal", "round-robin").contains(method.scheduler())
        && !method.predictor().equals(ComparedMethods.RECURSIVE.predictor());
  }

  private static boolean is(Observation seen, ComparedMethod method) {
    return seen.method().label().equals(method.label());
  }

  private static List<String> row(Observation seen) {
    return List.of(
        seen.method().label(),
        seen.outcome(),
        figure(seen.meanAngle()),
        figure(seen.meanAge()),
        seen.meanPower() > 0 ? figure(seen.meanPower()) : "");
  }

  Page page() {
    return page;
  }

  static String plants(int count) {
    return count + (count == 1 ? " plant" : " plants");
  }

  static String figure(double value) {
    return String.format(Locale.ROOT, "%.3g", value);
  }
}
