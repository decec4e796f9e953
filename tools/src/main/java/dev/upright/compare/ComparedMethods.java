package dev.upright.compare;

import dev.upright.predict.Predictor;
import dev.upright.predict.Predictors;
import dev.upright.scenario.Scenario;
import dev.upright.schedule.SchedulerProvider;
import dev.upright.schedule.Schedulers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Which methods are compared, and which settings each may be tuned over. */
final class ComparedMethods {
  static final ComparedMethod DIRECT = ComparedMethod.of("stability-aware", "gp-direct");
  static final ComparedMethod RECURSIVE = ComparedMethod.of("stability-aware", "gp-recursive");

  private static final List<ComparedMethod> BUILT_IN =
      List.of(
          ComparedMethod.of("value", "gp-dynamics"),
          ComparedMethod.of("stability-aware", "gp-dynamics"),
          DIRECT,
          RECURSIVE,
          ComparedMethod.of("round-robin", "gp-dynamics"),
          ComparedMethod.of("round-robin", "hold"),
          ComparedMethod.of("opportunistic", "hold"),
          ComparedMethod.of("event", "kalman"),
          new ComparedMethod("event-fdma", "kalman", "", List.of("event_fdma.free_band=false")),
          new ComparedMethod(
              "event-fdma", "kalman", "free band", List.of("event_fdma.free_band=true")),
          ComparedMethod.of("ideal", "hold"));

  private ComparedMethods() {}

  /** Returns the built-in methods, the scenario's own, and whatever other jars add. */
  static List<ComparedMethod> of(Scenario scenario) {
    String ownScheduler = scenario.scheduler().name();
    String ownPredictor = scenario.method().predictor().name();
    List<ComparedMethod> all = new ArrayList<>(BUILT_IN);
    if (all.stream()
        .noneMatch(c -> c.scheduler().equals(ownScheduler) && c.predictor().equals(ownPredictor))) {
      all.add(ComparedMethod.of(ownScheduler, ownPredictor));
    }
    for (SchedulerProvider scheduler : Schedulers.ALL.list()) {
      if (all.stream().noneMatch(c -> c.scheduler().equals(scheduler.name()))) {
        all.add(ComparedMethod.of(scheduler.name(), ownPredictor));
      }
    }
    for (Predictor predictor : Predictors.ALL.list()) {
      if (all.stream().noneMatch(c -> c.predictor().equals(predictor.name()))) {
        all.add(ComparedMethod.of(ownScheduler, predictor.name()));
      }
    }
    return all;
  }

  /** Returns the method under other settings than the scenario's. None has a plant's units. */
  static List<ComparedMethod> tunings(ComparedMethod method) {
    Stream<List<String>> ofScheduler =
        switch (method.scheduler()) {
          case "event" -> each("event.threshold", "0", "1e-4", "1e-3", "1e-2");
          case "event-fdma" -> each("event_fdma.threshold", "0", "1e-4", "1e-3", "1e-2");
          case "opportunistic" -> each("opportunistic.tolerance", "0.1", "1");
          default -> Stream.empty();
        };
    Stream<List<String>> ofPredictor =
        switch (method.predictor()) {
          case "gp-direct", "gp-recursive" ->
              Stream.of("0.01", "1e-4")
                  .flatMap(
                      noise ->
                          Stream.of("1", "1.5", "2", "3", "5", "10", "30")
                              .map(
                                  scale ->
                                      List.of(
                                          "gp.time_scale=" + scale, "gp.noise_variance=" + noise)));
          default -> Stream.empty();
        };
    return Stream.concat(ofScheduler, ofPredictor).map(method::with).toList();
  }

  private static Stream<List<String>> each(String key, String... values) {
    return Stream.of(values).map(value -> List.of(key + "=" + value));
  }
}
