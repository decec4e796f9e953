package dev.upright.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.upright.scenario.Scenario;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ContributionTest {
  private static final int BOUND = 256;

  private static List<Contribution> steps(Scenario scenario, Map<String, Integer> held) {
    return Contribution.towards(
        ComparedMethod.ownOf(scenario),
        ComparedMethods.of(scenario).stream()
            .map(
                method ->
                    new CapacityResult(
                        method,
                        held.getOrDefault(method.label(), 1),
                        held.getOrDefault(method.label(), 1) == BOUND))
            .toList());
  }

  @Test
  void aSchedulerIsCreditedOnlyWithWhatItHoldsBeyondTheBestBaseline() {
    Map<String, Integer> held =
        Map.of(
            "round-robin, hold", 6,
            "round-robin, gp-dynamics", 17,
            "max-age, gp-dynamics", 38,
            "whittle, gp-dynamics", 41,
            "max-age, gp-dynamics, alarms", 50,
            "event, gp-dynamics", 39,
            "event, gp-dynamics, alarms", 44);

    assertThat(steps(Scenario.load("lab", "scheduler=event"), held))
        .extracting(Contribution::step, Contribution::scheduler, Contribution::gain)
        .containsExactly(
            tuple("start", "round-robin", 6),
            tuple("the predictor", "round-robin", 11),
            tuple("the best baseline", "whittle", 24),
            tuple("the scheduler", "event", -2),
            tuple("alarms", "event", 5));
  }

  @Test
  void noGainIsStatedNextToASearchThatEndedAtItsBound() {
    assertThat(steps(Scenario.load("lab"), Map.of("whittle, gp-dynamics", BOUND)))
        .extracting(Contribution::gain)
        .containsExactly(1, 0, null, null, 0);
  }

  @Test
  void theBaselinesGetTheScenariosPredictorWhichMayTakeNoAlarms() {
    assertThat(steps(Scenario.load("paper"), Map.of()))
        .extracting(Contribution::predictor)
        .containsExactly("hold", "gp-direct", "gp-direct", "gp-direct");
  }
}
