package dev.upright.rig;

import java.util.SplittableRandom;

/**
 * A run's random streams. Each plant has its own for each purpose, so every method meets the same
 * noise and the same pushes, and adding a plant changes nothing for the others.
 */
public final class RandomStreams {
  private RandomStreams() {}

  public static SplittableRandom of(long seed, int plant, String purpose) {
    long mixed = new SplittableRandom(seed).nextLong() + plant;
    return new SplittableRandom(new SplittableRandom(mixed).nextLong() + purpose.hashCode());
  }
}
