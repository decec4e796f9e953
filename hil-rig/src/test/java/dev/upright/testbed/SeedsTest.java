package dev.upright.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.upright.config.BadInputException;
import dev.upright.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeedsTest {
  @Test
  void rangesAndSingleSeedsAreSortedAndPrintedBack() {
    Seeds seeds = Seeds.parse("9, 1-3,4,200 - 201");

    assertThat(seeds.list()).containsExactly(1L, 2L, 3L, 4L, 9L, 200L, 201L);
    assertThat(seeds).hasToString("1-4,9,200-201");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "3-1", "1,,2", "1-3,2", "a", "1.5", "-1", "1..5", "1-999999999999"})
  void anythingElseIsRefused(String text) {
    assertThatThrownBy(() -> Seeds.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--seeds: found '" + text + "'");
  }

  @Test
  void capacityRunsTheSeedsThatItIsGiven() {
    Scenario marginal =
        Scenario.load("lab", "scheduler=round-robin", "predictor=hold", "duration=6");
    int count = new Capacity(marginal).search(16, tried -> {}) + 1;

    assertThat(Seeds.DEFAULT.list())
        .allMatch(
            seed ->
                new Capacity(marginal, Seeds.parse(seed.toString())).holds(count)
                    == Simulation.of(marginal.trial(count, seed)).holds())
        .anyMatch(seed -> Simulation.of(marginal.trial(count, seed)).holds());
  }
}
