package dev.upright.tcp;

/**
 * Tells from their lengths whether a link's stalls are TCP's retransmission timeouts. Linux waits
 * 200 ms more than the round trip, and twice as long again if that attempt is lost too. Other
 * causes of delay do not favour those lengths.
 */
public final class StallPattern {
  /** In s: a shorter wait for an answer is not called a stall. */
  public static final double SHORTEST = 0.1;

  /** What to do about it, as the end of a sentence. */
  public static final String CURE =
      "run `sudo upright tune ADDRESS` at both ends of the link, each with the other's address";

  /** What the stalls are, as a sentence without its end. */
  public static final String CAUSE = "stalls look like TCP waiting 200 ms to retransmit";

  private static final double RTO_MIN = 0.2;

  /** What delayed acknowledgements and the kernel's coarse timers add to a timeout. */
  private static final double SLACK = 0.08;

  private static final int ENOUGH = 3;

  private long stalls;
  private long timeouts;

  /** Notes a stall that ended with a late answer, and the link's usual round trip, both in s. */
  public void add(double length, double usualRoundTrip) {
    stalls++;
    // One timeout, one in each direction, or two in a row.
    long waits = (long) (length / RTO_MIN);
    if (waits >= 1 && waits <= 3 && length <= waits * (RTO_MIN + SLACK + 2 * usualRoundTrip)) {
      timeouts++;
    }
  }

  public boolean looksLikeRetransmission() {
    return timeouts >= ENOUGH && 2 * timeouts >= stalls;
  }
}
