package dev.upright.protocol;

/**
 * A clock sample that rides on a grant or a command.
 *
 * @param sentAt the base's time as it sends
 * @param echo the node's time on the last message that the base heard from it, or {@link #NONE}
 * @param heardAt the base's time when it heard that message
 */
public record Stamp(long sentAt, long echo, long heardAt) {
  public static final long NONE = -1;

  /** Returns a sample with nothing to echo. */
  public static Stamp oneWay(long sentAt) {
    return new Stamp(sentAt, NONE, 0);
  }
}
