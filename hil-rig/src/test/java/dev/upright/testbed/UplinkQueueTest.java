package dev.upright.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.upright.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UplinkQueueTest {
  private static final long SLOT = 10_000_000;

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void anyRunOfSlotsPassesItsBudgetAndFiveMoreAndTheRestWaitInOrder(int budget) {
    UplinkQueue queue = new UplinkQueue(Scenario.load("lab", "budget.states=" + budget));
    SplittableRandom random = new SplittableRandom(1);
    int[] passed = new int[2000];
    List<Integer> order = new ArrayList<>();
    int sent = 0;
    for (int slot = 0; slot < passed.length; slot++) {
      if (queue.deadline() <= slot * SLOT) {
        queue.drain(slot * SLOT);
      }
      for (int i = slot < 1500 && random.nextInt(30) == 0 ? random.nextInt(40) : 0; i > 0; i--) {
        int number = sent++;
        queue.add(
            slot * SLOT + 1,
            at -> {
              passed[(int) (at / SLOT)]++;
              order.add(number);
            });
      }
    }
    int excess = 0;
    int worst = 0;
    for (int count : passed) {
      excess = Math.max(0, excess + count - budget);
      worst = Math.max(worst, excess);
    }
    assertThat(worst).isEqualTo(5);
    assertThat(order).hasSize(sent).isSorted();
  }
}
