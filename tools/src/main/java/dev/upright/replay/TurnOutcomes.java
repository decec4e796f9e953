package dev.upright.replay;

import dev.upright.link.Link;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What became of the base's turns in one direction: grants and their states, or commands and acks.
 */
final class TurnOutcomes {
  private record Key(String plant, long slot) {}

  private static final class Turn {
    final Key key;
    final long sentAt;
    long roundTrip = Link.LOST;

    Turn(Key key, long sentAt) {
      this.key = key;
      this.sentAt = sentAt;
    }

    boolean isLost() {
      return roundTrip == Link.LOST;
    }
  }

  private final List<Turn> turns = new ArrayList<>();
  private final Map<Key, Turn> open = new HashMap<>();
  private final Map<String, Long> lastAnswered = new HashMap<>();

  void sent(String plant, long slot, long now) {
    Turn turn = new Turn(new Key(plant, slot), now);
    turns.add(turn);
    open.put(turn.key, turn);
  }

  void answered(String plant, long slot, long now) {
    Turn turn = open.remove(new Key(plant, slot));
    if (turn != null) {
      turn.roundTrip = now - turn.sentAt;
      lastAnswered.merge(plant, slot, Math::max);
    }
  }

  /**
   * Ends the log. A node that fell silent for good while others went on answering was dead, so its
   * last turns say nothing of the link. Nor do those that were on their way as the log ended.
   */
  void finish(long end, long patience) {
    long lastOfAll = lastAnswered.values().stream().reduce(-1L, Math::max);
    turns.removeIf(
        turn ->
            turn.key.slot() > lastOfAll
                ? end - turn.sentAt < patience
                : turn.key.slot() > lastAnswered.getOrDefault(turn.key.plant(), -1L));
    open.clear();
  }

  int size() {
    return turns.size();
  }

  long lost() {
    return turns.stream().filter(Turn::isLost).count();
  }

  /** Returns the round trip in ns of a plant's turn in a slot, or {@link Link#LOST}. */
  long roundTrip(long slot, int plant) {
    if (turns.isEmpty()) {
      return Link.LOST;
    }
    int from = firstFrom(slot);
    int until = firstFrom(slot + 1);
    if (from < until) {
      return turns.get(from + plant % (until - from)).roundTrip;
    }
    // The base waits after a loss, so a slot without a turn is dark only between two losses.
    Turn before = turns.get(Math.max(0, from - 1));
    return before.isLost()
        ? turns.get(Math.min(from, turns.size() - 1)).roundTrip
        : before.roundTrip;
  }

  private int firstFrom(long slot) {
    int low = 0;
    int high = turns.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (turns.get(middle).key.slot() < slot) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
