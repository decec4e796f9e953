package dev.upright.dashboard;

import dev.upright.node.EventLoop;
import dev.upright.protocol.Message;
import dev.upright.protocol.Message.Operator;
import dev.upright.protocol.Order;
import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Sends a visitor's orders, and sees that none starts a motor long after the click.
 *
 * <p>An order is sent until it arrives, which suits a stop. Any other is refused while the broker
 * is away. If the broker does not echo it in time, a stop is sent on the same topic: that replaces
 * the order where it still waits, and else arrives on its heels.
 */
final class Orders {
  private static final Duration ECHO_LIMIT = Duration.ofSeconds(2);

  private final MonitoredCell cell;
  private final EventLoop loop;
  private final BooleanSupplier connected;
  private final Queue<Awaited> awaited = new ConcurrentLinkedQueue<>();

  private record Awaited(Operator order, CountDownLatch echo) {}

  Orders(MonitoredCell cell, EventLoop loop, BooleanSupplier connected) {
    this.cell = cell;
    this.loop = loop;
    this.connected = connected;
  }

  /** Returns once the broker has the order, and else throws a {@link RequestRefusedException}. */
  void give(String plant, Order order) throws InterruptedException {
    if (order != Order.STOP && !connected.getAsBoolean()) {
      throw unsent("the base has lost its broker, so the order was not sent");
    }
    Awaited sent = new Awaited(new Operator(plant, order), new CountDownLatch(1));
    awaited.add(sent);
    boolean echoed = false;
    try {
      echoed =
          loop.post(now -> cell.order(plant, order))
              && sent.echo().await(ECHO_LIMIT.toMillis(), TimeUnit.MILLISECONDS);
    } finally {
      awaited.remove(sent);
      if (!echoed && order != Order.STOP) {
        loop.post(now -> cell.order(plant, Order.STOP));
      }
    }
    if (!echoed) {
      throw unsent(
          order == Order.STOP
              ? "the broker has not confirmed the stop, which goes out once it answers; a motor that hears nothing stops by itself"
              : "the broker did not confirm the order, so a stop was sent in its place");
    }
  }

  private static RequestRefusedException unsent(String why) {
    return new RequestRefusedException(HttpStatus.SERVICE_UNAVAILABLE, why);
  }

  /** Notes a message that the broker has sent to the base, which may be an echo. */
  void overhear(Message message) {
    if (message instanceof Operator) {
      awaited.stream()
          .filter(sent -> sent.order().equals(message))
          .forEach(sent -> sent.echo().countDown());
    }
  }
}
