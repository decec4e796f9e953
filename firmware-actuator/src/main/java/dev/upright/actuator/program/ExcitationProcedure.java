package dev.upright.actuator.program;

import dev.upright.bringup.PositionFeed;
import dev.upright.bringup.PositionFeed.Reading;
import dev.upright.bringup.Procedure;
import dev.upright.bringup.RigAxis;
import dev.upright.excite.Excitation;
import dev.upright.loop.Limits;
import dev.upright.node.HardwareFault;
import dev.upright.node.Motor;
import dev.upright.plant.Elementary;
import dev.upright.plant.pole.MotionCheck;
import dev.upright.plant.pole.PolePlant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Plays an {@link Excitation} on a rig and keeps its log. The force changes as each reading comes,
 * so a row holds the force from its own time to the next row's, late by the link's delay.
 */
final class ExcitationProcedure implements Procedure<Excitation.Status> {
  private static final long STALE_NANOS = 100_000_000;
  private static final double FEED_SECONDS = 0.01;
  private static final double SPEED_FILTER_SECONDS = 0.01;

  private record Row(Reading reading, double force) {}

  private final PolePlant model;
  private final RigAxis axis;
  private final Excitation excitation;
  private final MotionCheck motion;
  private final Limits limits;
  private final Motor motor;
  private final PositionFeed feed;
  private final List<Row> rows = new ArrayList<>();
  private final double[] force = new double[1];
  private double speed;
  private boolean confirmed;

  ExcitationProcedure(PolePlant model, Limits limits, Motor motor, PositionFeed feed) {
    this.model = model;
    axis = RigAxis.drivenIn(model);
    excitation = new Excitation(model);
    motion = new MotionCheck(model, FEED_SECONDS);
    this.limits = limits;
    this.motor = motor;
    this.feed = feed;
  }

  /** Plays a few steps with no rig, since the first run of this code is too slow for a real one. */
  static void warmUp(PolePlant model) throws HardwareFault {
    PositionFeed still = new PositionFeed();
    ExcitationProcedure rehearsal =
        new ExcitationProcedure(model, Limits.NONE, new NullMotor(), still);
    rehearsal.confirm();
    for (int i = 0; i < 100; i++) {
      still.accept(
          PositionFeed.encode(
              RigAxis.drivenIn(model),
              0.01 * i,
              0,
              Math.PI,
              Math.min(model.travel(), Double.MAX_VALUE)),
          0);
      rehearsal.step(0);
    }
  }

  @Override
  public Optional<String> request() {
    return confirmed
        ? Optional.empty()
        : Optional.of(
            "The motor will move the "
                + axis
                + " to and fro over half its travel, for 30 s. Put it at the centre, let the pole hang, and stand clear.");
  }

  @Override
  public void confirm() {
    confirmed = true;
  }

  @Override
  public Optional<Excitation.Status> step(long now) throws HardwareFault {
    if (!confirmed) {
      return Optional.empty();
    }
    Reading reading = feed.latest().orElse(null);
    if (reading == null || now - reading.received() > STALE_NANOS) {
      throw cut("no reading from the sensor for 0.1 s: check Wi-Fi power save on both nodes");
    }
    if (reading.axis() != axis) {
      throw cut(
          "the base's model drives the " + axis + ", but the sensor reads the " + reading.axis());
    }
    double reach = limits.withinTravel(reading.travel()).position();
    if (Math.abs(reading.position()) >= reach) {
      throw cut("the position reached its limit of " + Limits.figure(reach) + " " + axis.unit());
    }
    follow(reading);
    return switch (excitation.status()) {
      case RUNNING -> {
        motor.drive(force, speed);
        yield Optional.empty();
      }
      case FINISHED -> {
        motor.stop();
        yield Optional.of(Excitation.Status.FINISHED);
      }
      case OFF_CENTRE -> throw cut("the " + axis + " is not near the centre");
      case RAN_AWAY ->
          throw cut("the " + axis + " ran away: calibrate both nodes, and check the model");
      case BAD_READING -> throw cut("the sensor's readings broke off");
    };
  }

  private void follow(Reading reading) throws HardwareFault {
    if (!rows.isEmpty()) {
      Reading last = rows.get(rows.size() - 1).reading();
      double dt = reading.time() - last.time();
      if (dt == 0) {
        return;
      }
      speed += (reading.position() - last.position() - speed * dt) / (SPEED_FILTER_SECONDS + dt);
      String fault = motion.observe(dt, force[0], reading.position(), reading.angle());
      if (fault != null) {
        throw cut(fault);
      }
    }
    force[0] =
        Elementary.clip(excitation.force(reading.time(), reading.position()), limits.force());
    rows.add(new Row(reading, force[0]));
  }

  private HardwareFault cut(String cause) {
    motor.stop();
    return new HardwareFault(cause);
  }

  int rows() {
    return rows.size();
  }

  String csv() {
    StringBuilder text =
        new StringBuilder(
            "time,%s,angle,%s\n"
                .formatted(
                    model.outputVariables().get(0).name(), model.inputVariables().get(0).name()));
    for (Row row : rows) {
      Reading reading = row.reading();
      double time = reading.time() - rows.get(0).reading().time();
      text.append(
          String.format(
              Locale.ROOT,
              "%.6f,%.7f,%.7f,%.7f\n",
              time,
              reading.position(),
              reading.angle(),
              row.force()));
    }
    return text.toString();
  }
}
