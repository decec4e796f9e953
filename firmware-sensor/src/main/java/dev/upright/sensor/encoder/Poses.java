package dev.upright.sensor.encoder;

import dev.upright.bringup.Procedure;
import dev.upright.bringup.RestDetector;
import dev.upright.node.HardwareFault;
import java.util.ArrayDeque;
import java.util.Locale;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A list of poses that the operator puts the rig in, each measured once it is at rest. */
final class Poses {
  private static final long PATIENCE_NANOS = 60_000_000_000L;

  /**
   * A request, and how far the pivot (m) and the pole (rad) may wander while it is measured. The
   * request has %s for the driven axis.
   */
  record Pose(String request, double pivotBand, double poleBand) {}

  /** What to do with the counts of a pose. */
  interface Measurement {
    void take(double drivenCount, double poleCount) throws HardwareFault;
  }

  private record Step(Pose pose, Measurement measurement) {}

  private record Wait(long since, RestDetector driven, RestDetector pole) {}

  private final EncoderAxis driven;
  private final EncoderAxis pole;
  private final Queue<Step> steps = new ArrayDeque<>();
  private double drivenCount;
  private double poleCount;
  private boolean confirmed;
  private @Nullable Wait wait;

  Poses(EncoderAxis driven, EncoderAxis pole) {
    this.driven = driven;
    this.pole = pole;
  }

  Poses then(Pose pose, Measurement measurement) {
    steps.add(new Step(pose, measurement));
    return this;
  }

  <T> Procedure<T> yielding(Supplier<T> result) {
    return new Procedure<>() {
      @Override
      public Optional<String> request() {
        return confirmed
            ? Optional.empty()
            : Optional.ofNullable(steps.peek())
                .map(next -> next.pose().request().formatted(driven.axis()));
      }

      @Override
      public String status() {
        return String.format(
            Locale.ROOT,
            "  %s at count %.0f, pole at count %.0f",
            driven.axis(),
            drivenCount,
            poleCount);
      }

      @Override
      public void confirm() {
        confirmed = true;
      }

      @Override
      public Optional<T> step(long now) throws HardwareFault {
        watch(now);
        return steps.isEmpty() ? Optional.of(result.get()) : Optional.empty();
      }
    };
  }

  private void watch(long now) throws HardwareFault {
    // Read even while the operator is at work, to follow the turns.
    drivenCount = (double) driven.read();
    poleCount = (double) pole.read();
    Step step = steps.peek();
    if (step == null || !confirmed) {
      return;
    }
    Wait current = wait;
    if (current == null) {
      current =
          new Wait(
              now,
              stillness(driven, driven.axis().atPivot(step.pose().pivotBand())),
              stillness(pole, step.pose().poleBand()));
      wait = current;
    }
    boolean drivenStill = current.driven().observe(now, drivenCount);
    boolean poleStill = current.pole().observe(now, poleCount);
    if (drivenStill && poleStill) {
      steps.remove();
      confirmed = false;
      wait = null;
      step.measurement().take(current.driven().middle(), current.pole().middle());
    } else if (now - current.since() > PATIENCE_NANOS) {
      throw new HardwareFault(
          "the "
              + (drivenStill ? pole.axis() : driven.axis())
              + " did not come to rest in a minute: steady it by hand and try again");
    }
  }

  static RestDetector stillness(EncoderAxis axis, double band) {
    // A shaft at rest on an edge flickers between two counts.
    return new RestDetector(Math.max(1, band / axis.settings().step()));
  }
}
