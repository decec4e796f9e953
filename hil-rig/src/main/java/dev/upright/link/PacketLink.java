package dev.upright.link;

import dev.upright.protocol.Kind;
import dev.upright.rig.RandomStreams;
import dev.upright.scenario.LinkSpec;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;

/** Loses and delays each message independently of all others. */
final class PacketLink implements Link {
  private final LinkSpec spec;
  private final long period;
  private final Map<Kind, SplittableRandom> draws = new EnumMap<>(Kind.class);
  private final long seed;
  private final int plant;

  PacketLink(LinkSpec spec, long period, long seed, int plant) {
    this.spec = spec;
    this.period = period;
    this.seed = seed;
    this.plant = plant;
  }

  @Override
  public long delay(long now, Kind kind) {
    SplittableRandom random =
        draws.computeIfAbsent(kind, k -> RandomStreams.of(seed, plant, k.topic()));
    double loss =
        switch (kind) {
          case STATE -> spec.uplinkLoss();
          case COMMAND -> spec.downlinkLoss();
          default -> spec.signallingLoss();
        };
    boolean lost = random.nextDouble() < loss;
    int slots = random.nextInt(spec.leastDelay(), spec.mostDelay() + 1);
    return lost ? LOST : slots * period;
  }
}
