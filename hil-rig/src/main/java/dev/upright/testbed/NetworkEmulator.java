package dev.upright.testbed;

import dev.upright.link.Link;
import dev.upright.node.Agent;
import dev.upright.protocol.Message;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;

/** The messages that are on their way, each with the delay or the loss that its link gives it. */
final class NetworkEmulator {
  /** Stands for the plant of a message that only concerns the base. */
  static final int NO_PLANT = -1;

  private record Delivery(long due, long order, LongConsumer arrival) {}

  private final Queue<Delivery> deliveries =
      new PriorityQueue<>(
          Comparator.comparingLong(Delivery::due).thenComparingLong(Delivery::order));
  private final IntFunction<Link> links;
  private final long[] darkUntil;
  private long sent;

  NetworkEmulator(int plants, IntFunction<Link> links) {
    this.links = links;
    darkUntil = new long[plants];
  }

  /** Lets nothing start over a plant's link until then. */
  void darken(int plant, long until) {
    darkUntil[plant] = Math.max(darkUntil[plant], until);
  }

  /**
   * Sends a message over a plant's link. If it arrives, {@code arrival} is called with the time.
   */
  void carry(long now, int plant, Message message, LongConsumer arrival) {
    long due = now;
    if (plant != NO_PLANT) {
      if (message.kind().isReliable()) {
        // It is sent again until it gets through.
        due = Math.max(now, darkUntil[plant]);
      } else {
        long delay = links.apply(plant).delay(now, message.kind());
        if (delay == Link.LOST || now < darkUntil[plant]) {
          return;
        }
        due += delay;
      }
    }
    deliveries.add(new Delivery(due, sent++, arrival));
  }

  /** Lands what is due, and what that sends in turn if it is due too. */
  void deliver(long now) {
    while (deadline() <= now) {
      deliveries.remove().arrival().accept(now);
    }
  }

  long deadline() {
    Delivery next = deliveries.peek();
    return next == null ? Agent.NEVER : next.due();
  }
}
