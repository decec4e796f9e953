package dev.upright.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.upright.config.BadInputException;
import dev.upright.fit.Rigs.Sample;
import dev.upright.identify.Findings;
import dev.upright.identify.Fit;
import dev.upright.identify.MotionLog;
import dev.upright.plant.Elementary;
import dev.upright.table.Mutations;
import dev.upright.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MotionLogReaderTest {
  private static final String HEADER = "time,position,angle,force";
  private static final List<Sample> LOG = Rigs.excited(Rigs.WORN, 1).subList(300, 900);

  private final List<String> notes = new ArrayList<>();

  @Test
  void optionsUndoOtherColumnsUnitsAndConventions() {
    String text = scaled("clock,cart,phi,pwm", 1e3, 100, -180 / Math.PI, 25.5);
    String options =
        "--time-column clock --time-unit ms --position-column cart --position-unit cm --angle-column 3 --angle-unit deg"
            + " --flip angle --command-column pwm --command-gain "
            + 1 / 25.5;
    assertIsTheLog(read(text, options.split(" ")));
  }

  @Test
  void headingsMayStateTheUnits() {
    assertIsTheLog(read(scaled("t_ms,x (mm),Theta [deg],force_N", 1e3, 1e3, 180 / Math.PI, 1)));
    assertThat(notes).isEmpty();
  }

  @Test
  void aCommandIsAShareOfTheScenariosMaxForce() {
    assertIsTheLog(read(scaled("time,position,angle,Q", 1, 1, 1, 0.1), "--command-column", "Q"));
    assertThat(notes).singleElement().asString().contains("10.0 N");
  }

  @Test
  void anAngleThatIsZeroWhenHangingIsRecognisedAndNoted() {
    String text =
        Rigs.csv(
            LOG.stream()
                .map(s -> new Sample(s.time(), s.position(), s.angle() - Math.PI, s.force()))
                .toList());
    assertIsTheLog(read(text, "--angle-zero", "hanging"));
    assertThat(notes).isEmpty();
    assertIsTheLog(read(text));
    assertThat(notes).singleElement().asString().contains("0 when the pole hangs");
    assertThatThrownBy(() -> read(text, "--angle-zero", "upright"))
        .hasMessageContaining("--angle-zero");
  }

  @Test
  void aTraceIsReadFromWhenItsPlantIsLetGo() {
    Sample first = LOG.get(0);
    String text =
        LOG.stream()
            .map(s -> s.time() + ",0,0,0," + s.position() + "," + s.angle() + "," + s.force())
            .collect(
                Collectors.joining(
                    "\n",
                    "time,p0/position,p0/angle,p0/force,p1/position,p1/angle,p1/force\n"
                        + ("2.99,0,0,0," + first.position() + "," + first.angle() + ",0\n"),
                    "\n"));
    assertIsTheLog(read(text, "--plant", "p1"));
    assertThatThrownBy(() -> read(text)).hasMessageContaining("in which the rig moves");
  }

  @ParameterizedTest
  @CsvSource({
    "1000, 1, 1, 1, --time-unit",
    "1, 1000, 1, 1, --position-unit",
    "1, 1, 57.29578, 1, --angle-unit",
    "1, -1, 1, 1, --flip position",
    "1, 1, -1, 1, --flip angle",
    "1, 1, 1, -1, --flip force",
    "-1, 1, 1, 1, line 3"
  })
  void aWrongUnitOrSignIsRefusedWithItsCure(double t, double x, double a, double f, String cure) {
    assertThatThrownBy(() -> read(scaled(HEADER, t, x, a, f)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("log.csv", cure);
  }

  @Test
  void aMissingColumnIsRefusedWithThoseThatThereAre() {
    assertThatThrownBy(() -> read(Rigs.csv("time,position,angle,Q", LOG)))
        .hasMessageContainingAll("--force-column or --command-column", "'Q'");
  }

  @Test
  @Timeout(600)
  void aDamagedLogIsFittedOrRefused() {
    Random random = new Random(1);
    String text = Rigs.csv(LOG.subList(0, 150));
    int refused = 0;
    for (int trial = 0; trial < 100; trial++) {
      try {
        Fit fit = Rigs.fit(Table.parse("log.csv", Mutations.of(text, random)), Rigs.DATA_SHEET);
        assertThat(new Findings(fit, notes).toMap().toString()).doesNotContain("NaN", "Infinity");
      } catch (BadInputException e) {
        assertThat(e).hasMessageStartingWith("log.csv");
        refused++;
      }
    }
    assertThat(refused).isBetween(10, 97);
  }

  private MotionLog read(String text, String... options) {
    return Rigs.read(Table.parse("log.csv", text), Rigs.DATA_SHEET, notes, options);
  }

  private static String scaled(String header, double t, double x, double a, double f) {
    return Rigs.csv(
        header,
        LOG.stream()
            .map(s -> new Sample(t * s.time(), x * s.position(), a * s.angle(), f * s.force()))
            .toList());
  }

  private static void assertIsTheLog(MotionLog log) {
    assertThat(log.size()).isEqualTo(LOG.size());
    for (int row = 1; row < log.size(); row++) {
      assertThat(log.step(row)).isCloseTo(Rigs.PERIOD, within(1e-9));
      assertThat(log.position(row)).isCloseTo(LOG.get(row).position(), within(1e-9));
      assertThat(Elementary.wrap(log.angle(row) - LOG.get(row).angle())).isCloseTo(0, within(1e-9));
      assertThat(log.forceBefore(row, 0)).isCloseTo(LOG.get(row - 1).force(), within(1e-9));
    }
  }
}
