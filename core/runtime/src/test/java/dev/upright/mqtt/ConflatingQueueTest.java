package dev.upright.mqtt;

import static dev.upright.mqtt.Inbox.reliable;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConflatingQueueTest {
  private final ConflatingQueue queue = new ConflatingQueue(2);

  @Test
  void onlyTheNewestPacketWaitsBehindOneInFlight() {
    offer("a1");
    assertThat(taken()).containsExactly("a1");
    offer("a2", "a3");
    assertThat(taken()).isEmpty();
    queue.delivered("a");
    assertThat(taken()).containsExactly("a3");
    queue.delivered("a");
    assertThat(queue.isEmpty()).isTrue();
  }

  @Test
  void aBusyTopicCannotStarveTheOthers() {
    offer("a1", "b1", "c1");
    assertThat(taken()).containsExactly("a1", "b1");
    offer("a2");
    queue.delivered("a");
    assertThat(taken()).containsExactly("c1");
  }

  @Test
  void aRecallResendsWhatWasInFlightUnlessItIsOutdated() {
    offer("a1", "b1", "c1");
    taken();
    offer("b2");
    queue.recall();
    assertThat(taken()).containsExactly("a1", "b2");
  }

  private void offer(String... texts) {
    Stream.of(texts).forEach(text -> queue.offer(reliable(text.substring(0, 1), text)));
  }

  private List<String> taken() {
    return Stream.generate(queue::take).takeWhile(Objects::nonNull).map(Inbox::text).toList();
  }
}
