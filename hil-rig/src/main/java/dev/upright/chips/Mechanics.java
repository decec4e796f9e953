package dev.upright.chips;

/** The true motion of whatever an {@link EmulatedRig} is bolted to. */
public interface Mechanics {
  /** In m to the right of the track's centre. */
  double position();

  /** The position that the cart's encoder follows, which is another once that has come loose. */
  default double encodedPosition() {
    return position();
  }

  /** In m/s. */
  double speed();

  /** In rad from upright, positive to the right; wrapped or not. */
  double angle();
}
