package dev.upright.scenario;

import dev.upright.config.Dimension;
import dev.upright.config.Setting;
import java.util.OptionalDouble;

/**
 * A scenario's {@code hold}. What it leaves out follows from each group's plant.
 *
 * @param angle the bound on the judged state
 * @param after when the bounds start to apply, in s
 */
public record HoldSpec(OptionalDouble angle, OptionalDouble after) {
  static HoldSpec read(Setting in) {
    in.allow("angle", "after");
    return new HoldSpec(
        optional(in.get("angle").in(Dimension.ANGLE), 1e-9, 1e9),
        optional(in.get("after").in(Dimension.TIME), 0, ScenarioReader.MAX_TIME));
  }

  private static OptionalDouble optional(Setting in, double least, double most) {
    return in.isPresent() ? OptionalDouble.of(in.between(least, most)) : OptionalDouble.empty();
  }
}
