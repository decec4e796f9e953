package dev.upright.scenario;

import dev.upright.config.Setting;
import dev.upright.control.DesignException;
import dev.upright.control.LinearSystem;
import dev.upright.control.Lqr;
import dev.upright.control.Vector;
import dev.upright.control.Weights;
import dev.upright.loop.Limits;
import dev.upright.loop.Loop;
import dev.upright.plant.PlantModel;
import dev.upright.scenario.Scenario.Hold;
import java.util.Collections;
import java.util.function.Supplier;

/** Checks one group of plants, and designs its loop. */
final class GroupReader {
  /** However quickly a plant falls, its actuator bridges this many slots with no command. */
  private static final int LEAST_SILENCE = 100;

  private GroupReader() {}

  static Group read(Setting in, Setting cellLink, double period, Hold hold) {
    in.allow(
        "name",
        "count",
        "real",
        "priority",
        "start",
        "held_until_commanded",
        "model",
        "lqr",
        "limits",
        "link",
        "truth");
    String name = in.get("name").name();
    PlantModel model = PlantModel.read(in.get("model"));
    boolean real = in.get("real").or(false).flag();
    if (real && model.asPole() == null) {
      throw in.get("real").error("the firmware drives only cart-poles");
    }
    Setting lqrIn = in.get("lqr").allow("q", "r");
    Weights weights =
        designed(
            lqrIn,
            () ->
                new Weights(
                    lqrIn.get("q").square(model.states()), lqrIn.get("r").square(model.inputs())));
    LinearSystem system = designed(in.get("model"), () -> model.linearise(period));
    Lqr lqr = designed(in.get("model"), () -> Lqr.design(system, weights));
    Loop loop =
        designed(
            in.get("model"), () -> Loop.holding(hold.angle(), model, period, lqr.K(), lqr.G()));
    Setting start = in.get("start").or(Collections.nCopies(model.states(), 0));
    start.numbers(model.states());
    start.list().forEach(value -> value.between(-1e6, 1e6));
    return new Group(
        name,
        in.get("count").isPresent()
            ? in.get("count").integer(0, Scenario.MAX_PLANTS)
            : Group.SINGLE,
        real,
        in.get("priority").or(0).integer(-1_000_000, 1_000_000),
        Vector.of(start.numbers()),
        in.get("held_until_commanded").or(true).flag(),
        lqr,
        loop,
        defaultLimits(loop, real).overriddenBy(in.get("limits")),
        LinkSpec.read(
            in.get("link").isPresent() ? Overlay.merge(cellLink, in.get("link")) : cellLink),
        Truth.read(in.get("truth"), in.get("model")));
  }

  private static Limits defaultLimits(Loop loop, boolean real) {
    PlantModel model = loop.model();
    // By the age at which a fall is within the 95% interval, there is nothing left to save.
    int slots =
        Math.max(LEAST_SILENCE, loop.growth().ageAt(model.angleIndex(), model.fallenAt() / 2));
    return model.limits(real).withSilence(slots * loop.period());
  }

  private static <T> T designed(Setting blamed, Supplier<T> design) {
    try {
      return design.get();
    } catch (DesignException | ArithmeticException e) {
      throw blamed.error(String.valueOf(e.getMessage()));
    }
  }
}
