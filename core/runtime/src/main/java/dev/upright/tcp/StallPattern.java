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
  private static final double SLACK = 0.06;

  private static final int ENOUGH = 3;
  private static final double STEP = 1.25;

  private long timeouts;
  private long longOthers;
  private long justShorter;

  /** Notes how long an answer took, and the link's usual round trip, both in s. */
  public void add(double length, double usualRoundTrip) {
    double excess = length - usualRoundTrip;
    // One timeout, one in each direction, or two in a row.
    long waits = (long) (excess / RTO_MIN);
    if (waits < 1) {
      justShorter += excess >= RTO_MIN - SLACK ? 1 : 0;
    } else if (waits <= 3 && excess <= waits * (RTO_MIN + usualRoundTrip) + SLACK) {
      timeouts++;
    } else {
      longOthers++;
    }
  }

  /** Other stalls are the rarer the longer they are, so their number makes no step up at 200 ms. */
  public boolean looksLikeRetransmission() {
    return timeouts >= ENOUGH && timeouts > longOthers && timeouts > STEP * justShorter;
  }
}
