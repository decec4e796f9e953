package dev.upright.fit;

import dev.upright.config.BadInputException;
import dev.upright.fit.LogOptions.Signal;
import dev.upright.plant.Variable;
import dev.upright.plant.pole.PolePlant;
import dev.upright.table.Columns;
import dev.upright.table.Heading;
import dev.upright.table.Table;
import dev.upright.table.Unit;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns a table into a {@link MotionLog}: finds the columns, and undoes their units and signs. */
final class MotionLogReader {
  static final int MIN_ROWS = 100;
  static final int MAX_ROWS = 60_000;

  /** In s. Rows closer than this add time to a fit, and little else. */
  private static final double SHORTEST_STEP = 0.0035;

  private static final double LONGEST_STEP = 0.1;

  private static final double LONGEST_TRACK = 10;

  private static final double LARGEST_VALUE = 1e6;

  private final Table table;
  private final PolePlant rig;
  private final LogOptions options;
  private final Consumer<String> notes;
  private final String prefix;

  MotionLogReader(Table table, PolePlant rig, LogOptions options, Consumer<String> notes) {
    this.rig = rig;
    this.table = table;
    this.options = options;
    this.notes = notes;
    prefix = options.plant == null ? firstPlant(table) : options.plant + "/";
  }

  /**
   * Reads the log. A motor command of 1 is the rig's greatest force, unless the options say
   * otherwise.
   */
  MotionLog read() {
    Heading time = required("--time-column", find(options.time, "time", "t", "timestamp"));
    // On a rotary pendulum, theta is as often the arm as the pole.
    String letter = rig.axis().turns() ? "alpha" : "theta";
    Heading angle =
        required("--angle-column", find(options.angle, prefix + "angle", prefix + letter));
    Heading position =
        find(
            options.position,
            prefix + rig.stateNames().get(PolePlant.POSITION),
            prefix + "position",
            prefix + "x");
    Heading force = forceColumn();
    if (position == null && force == null) {
      notes.accept("The log has no position and no force, so it is read as a free swing.");
      Columns columns = table.read(List.of(time, angle), notes);
      return tidy(MotionLog.freeSwing(times(columns, time), angles(columns, angle)));
    }
    position = required("--position-column", position);
    force = required("--force-column or --command-column", force);
    Columns columns = table.read(List.of(time, angle, position, force), notes);
    return tidy(
        MotionLog.of(
            times(columns, time),
            positions(columns, position),
            angles(columns, angle),
            forces(columns, force)));
  }

  /** A run's trace names its columns PLANT/angle. */
  private static String firstPlant(Table table) {
    return table.headings().stream()
        .map(Heading::text)
        .filter(name -> name.endsWith("/angle"))
        .map(name -> name.substring(0, name.lastIndexOf('/') + 1))
        .findFirst()
        .orElse("");
  }

  private @Nullable Heading find(@Nullable String given, String... usual) {
    return given == null ? table.find(usual) : table.column(given);
  }

  private Heading required(String option, @Nullable Heading heading) {
    if (heading == null) {
      throw table.error("name a column with %s; %s".formatted(option, table.choices()));
    }
    return heading;
  }

  private @Nullable Heading forceColumn() {
    if (options.command == null) {
      if (options.commandGain != null) {
        throw new BadInputException(
            "--command-gain needs --command-column, to name the column it scales");
      }
      return find(options.force, prefix + input().name(), prefix + "force");
    }
    if (options.force != null) {
      throw new BadInputException(
          "found both --force-column and --command-column; give one of them");
    }
    return table.column(options.command);
  }

  private double[] times(Columns columns, Heading heading) {
    double[] time = columns.get(heading);
    for (int row = 0; row < time.length; row++) {
      if (Double.isNaN(time[row])) {
        throw columns.error(row, heading + " is empty; every row needs its time");
      }
      if (row > 0 && time[row] < time[row - 1]) {
        throw columns.error(
            row,
            "%s goes back from %s to %s; keep one run in a file, in order of time"
                .formatted(heading, time[row - 1], time[row]));
      }
    }
    double start = time[0];
    Arrays.setAll(time, row -> time[row] - start);
    scale(columns, heading, time, inSi(heading, "--time-unit", options.timeUnit, Unit.SECOND));
    double step = MotionLog.medianStep(time);
    if (step > LONGEST_STEP) {
      throw columns.error(
          1,
          "rows are %.3g s apart; a fit needs %s s or less. If %s is not in s, give --time-unit"
              .formatted(step, LONGEST_STEP, heading));
    }
    return time;
  }

  private double[] positions(Columns columns, Heading heading) {
    boolean turns = rig.axis().turns();
    Unit si = turns ? Unit.RADIAN : Unit.METRE;
    double[] position = columns.get(heading);
    scale(
        columns,
        heading,
        position,
        inSi(heading, "--position-unit", options.positionUnit, si) * options.sign(Signal.POSITION));
    var range = Arrays.stream(position).filter(Double::isFinite).summaryStatistics();
    double travelled = range.getMax() - range.getMin();
    if (turns && travelled <= 2 * Math.PI + 0.01) {
      unwrap(position);
    } else if (travelled > (turns ? 2 * rig.travel() : LONGEST_TRACK)) {
      throw table.error(
          "the %s travels %.0f %s. If %s is not in %s, give --position-unit"
              .formatted(rig.axis().name(), travelled, si, heading, si));
    }
    return position;
  }

  private static void unwrap(double[] angles) {
    double last = Double.NaN;
    for (int row = 0; row < angles.length; row++) {
      if (!Double.isNaN(angles[row])) {
        angles[row] -=
            Double.isNaN(last) ? 0 : 2 * Math.PI * Math.rint((angles[row] - last) / (2 * Math.PI));
        last = angles[row];
      }
    }
  }

  private double[] angles(Columns columns, Heading heading) {
    double unit = inSi(heading, "--angle-unit", options.angleUnit, Unit.RADIAN);
    double[] angle = columns.get(heading);
    scale(columns, heading, angle, unit * options.sign(Signal.ANGLE));
    double zero = options.angleZero == LogOptions.Zero.HANGING ? Math.PI : 0;
    return Arrays.stream(angle).map(a -> a + zero).toArray();
  }

  private double[] forces(Columns columns, Heading heading) {
    double[] force = columns.get(heading);
    double gain = options.command == null ? 1 : commandGain(columns, force);
    scale(columns, heading, force, gain * options.sign(Signal.FORCE));
    int missing = 0;
    for (int row = 0; row < force.length; row++) {
      if (Double.isNaN(force[row])) {
        force[row] = row == 0 ? 0 : force[row - 1];
        missing++;
      }
    }
    if (missing == force.length) {
      throw table.error(heading + " is empty in every row; expected the motor's " + input().name());
    }
    if (missing > 0) {
      notes.accept("%d rows have no force; each keeps the one before.".formatted(missing));
    }
    return force;
  }

  private double commandGain(Columns columns, double[] command) {
    Double given = options.commandGain;
    if (given != null && !(given > 0 && given < LARGEST_VALUE)) {
      throw new BadInputException(
          "--command-gain: found " + given + "; expected " + input().unit() + " above 0");
    }
    for (int row = 0; given == null && row < command.length; row++) {
      if (Math.abs(command[row]) > 1.001) {
        throw columns.error(
            row,
            "found a command of %s; expected -1 to 1, or --command-gain for the %s at a command of 1"
                .formatted(command[row], input().unit()));
      }
    }
    double gain = given == null ? rig.maxForce() : given;
    notes.accept(
        "A command of 1 is taken as %s %s. Masses and frictions are only as right as that is."
            .formatted(gain, input().unit()));
    return gain;
  }

  private Variable input() {
    return rig.inputVariables().get(0);
  }

  private double inSi(Heading heading, String option, @Nullable String given, Unit si) {
    Unit unit = table.unit(heading, given == null ? null : Unit.parse(option, given, si), si);
    return unit == null ? 1 : unit.inSi();
  }

  private static void scale(Columns columns, Heading heading, double[] values, double factor) {
    for (int row = 0; row < values.length; row++) {
      values[row] *= factor;
      if (Math.abs(values[row]) > LARGEST_VALUE) {
        throw columns.error(
            row,
            "%s comes to %.3g in SI units, which no rig reaches; check the value and its unit"
                .formatted(heading, values[row]));
      }
    }
  }

  /** Keeps the rows that have both readings, from when the rig first moves until it last does. */
  private MotionLog tidy(MotionLog all) {
    int[] whole =
        IntStream.range(0, all.size())
            .filter(row -> !Double.isNaN(all.position(row) + all.angle(row)))
            .toArray();
    if (whole.length < all.size()) {
      notes.accept("Left out %d rows that lack a reading.".formatted(all.size() - whole.length));
    }
    // A rig that is held by hand, or has been stopped, does not obey its equations.
    int first = 0;
    int last = whole.length - 1;
    while (first < last && isStill(all, whole[first], whole[first + 1])) {
      first++;
    }
    while (first < last && isStill(all, whole[last - 1], whole[last])) {
      last--;
    }
    IntStream.Builder spaced = IntStream.builder();
    double previous = Double.NEGATIVE_INFINITY;
    for (int i = first; i <= last; i++) {
      if (all.time(whole[i]) - previous >= SHORTEST_STEP) {
        spaced.add(whole[i]);
        previous = all.time(whole[i]);
      }
    }
    MotionLog log = all.rows(spaced.build().toArray());
    if (log.size() < MIN_ROWS) {
      throw table.error(
          "found %d usable rows in which the rig moves; a fit needs %d, and is best with 30 s"
              .formatted(log.size(), MIN_ROWS));
    }
    if (log.size() > MAX_ROWS) {
      notes.accept("Used the first %.0f s of the log.".formatted(log.time(MAX_ROWS)));
      return log.first(MAX_ROWS);
    }
    return log;
  }

  private static boolean isStill(MotionLog log, int row, int next) {
    return log.position(row) == log.position(next) && log.angle(row) == log.angle(next);
  }
}
