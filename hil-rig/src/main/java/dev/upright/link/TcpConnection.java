package dev.upright.link;

import dev.upright.protocol.Kind;
import java.util.function.LongConsumer;

/**
 * One node's TCP connection to the broker. A {@link Link} loses and delays its IP packets, and
 * messages come out late but whole and in order.
 */
public final class TcpConnection {
  /** The time that the connection runs in. */
  @FunctionalInterface
  public interface Timeline {
    /** Calls the task with the time once it is due, after any that were due no later. */
    void schedule(long due, LongConsumer task);
  }

  private final TcpStream up;
  private final TcpStream down;

  /**
   * @param link treats a packet on its way up like a state, and one on its way down like a command
   * @param rtoMin the least that is added to the round trip for a retransmission timeout, in ns
   */
  public TcpConnection(Link link, long rtoMin, Timeline timeline) {
    up = new TcpStream(now -> link.delay(now, Kind.STATE), rtoMin, timeline, () -> stream(false));
    down =
        new TcpStream(now -> link.delay(now, Kind.COMMAND), rtoMin, timeline, () -> stream(true));
  }

  /** Sends a message to the broker or from it. If it arrives, {@code arrival} gets the time. */
  public void send(long now, boolean toBroker, Kind kind, LongConsumer arrival) {
    stream(toBroker).write(now, kind, arrival);
  }

  private TcpStream stream(boolean toBroker) {
    return toBroker ? up : down;
  }
}
