package dev.upright.bringup;

/** Tells when a reading has stayed within a narrow band for long enough to be called at rest. */
public final class RestDetector {
  /** Longer than half a swing of any pole under 2 m, so a turning point is not taken for rest. */
  private static final long QUIET_NANOS = 1_500_000_000L;

  private final double band;
  private double lowest = Double.NaN;
  private double highest = Double.NaN;
  private long since;

  /** {@code band} is the widest spread of readings at rest, in their own unit. */
  public RestDetector(double band) {
    this.band = band;
  }

  /** Takes a reading at a monotonic time in ns, and returns whether it is at rest. */
  public boolean observe(long now, double reading) {
    lowest = Math.min(lowest, reading);
    highest = Math.max(highest, reading);
    if (!(highest - lowest <= band)) {
      lowest = reading;
      highest = reading;
      since = now;
    }
    return now - since >= QUIET_NANOS;
  }

  /** The middle of the readings since the last movement. */
  public double middle() {
    return (lowest + highest) / 2;
  }
}
