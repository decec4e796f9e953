package dev.upright.link;

/** How long a TCP sender waits for an acknowledgement, as Linux computes it. Times are in ns. */
final class RetransmissionTimeout {
  /** A Pi's kernel ticks at 250 Hz, and its timers fire on the tick after they are due. */
  private static final long TICK = 4_000_000;

  private final long least;
  private double mean = Double.NaN;
  private double deviation;
  private int doublings;

  RetransmissionTimeout(long rtoMin) {
    least = inTicks((double) rtoMin);
  }

  /** Takes a round trip, with the gains of RFC 6298, and ends any back-off. */
  void measure(long roundTrip) {
    if (Double.isNaN(mean)) {
      mean = (double) roundTrip;
      deviation = mean / 2;
    } else {
      deviation += (Math.abs(roundTrip - mean) - deviation) / 4;
      mean += (roundTrip - mean) / 8;
    }
    doublings = 0;
  }

  void backOff() {
    doublings++;
  }

  void endBackOff() {
    doublings = 0;
  }

  /** RTO = (srtt + max(4 rttvar, rto_min)) 2^doublings */
  long timeout() {
    return TICK + (inTicks(smoothed() + Math.max(4 * deviation, (double) least)) << doublings);
  }

  /** When to probe for a lost tail. A lone packet's acknowledgement may have been delayed. */
  long probeTimeout(boolean lonePacket) {
    return Math.min(timeout(), TICK + inTicks(2 * smoothed() + (lonePacket ? least : TICK)));
  }

  /** No real round trip is 0, so the kernel always rounds it up to a tick. */
  private double smoothed() {
    return Double.isNaN(mean) ? 1 : Math.max(1, mean);
  }

  private static long inTicks(double time) {
    return (long) Math.ceil(time / TICK) * TICK;
  }
}
