package dev.upright.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.upright.config.Setting;
import dev.upright.control.Matrix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Scenarios as people type them. */
class TypedScenarioTest {
  private static final String TYPED =
      """
      period: 10ms
      duration: 10 s
      link: {loss: 5%, delay_slots: 2}
      plants:
        - name: p
          count: 2
          start: [0.1; 0]
          lqr:
            Q: [10 1]
            R: 0.1
          model:
            type: linear
            continuous: true
            A: [0 1; 9.81 -0.5]
            B: [0, 1]
            w: [1.0e-8, 1.0e-6]
      """;

  private static final String PLAIN =
      """
      period: 0.01
      duration: 10
      link: {loss: 0.05, delay_slots: [2, 2]}
      plants:
        - name: p
          count: 2
          start: [0.1, 0]
          lqr: {q: [10, 1], r: [0.1]}
          model: {type: linear, continuous: true, a: [[0, 1], [9.81, -0.5]], b: [[0], [1]], w: [1.0e-8, 1.0e-6]}
      """;

  private static Scenario read(String yaml) {
    return Scenario.read(Setting.parse("s.yaml", yaml));
  }

  private static void assertAlike(Scenario actual, Scenario expected) {
    assertThat(actual.duration()).isEqualTo(expected.duration());
    assertThat(actual.hold()).isEqualTo(expected.hold());
    assertThat(actual.events()).isEqualTo(expected.events());
    assertThat(actual.groups().get(0))
        .extracting(Group::loop, Group::start, Group::link, Group::limits, Group::truth)
        .isEqualTo(
            expected.groups().stream()
                .map(g -> List.of(g.loop(), g.start(), g.link(), g.limits(), g.truth()))
                .findFirst()
                .orElseThrow());
  }

  @Test
  void aMatlabUsersFileIsThePlainOneAndIsSavedSo() {
    assertAlike(read(TYPED), read(PLAIN));
    assertAlike(read(read(TYPED).toYaml()), read(PLAIN));
  }

  @Test
  void eachKeyOfACartPoleTakesItsOwnUnits() {
    Scenario typed =
        Scenario.load(
            "lab",
            "hold={angle: 40 mrad, after: 0.1 min}",
            "plants.p.start=[5cm 2 cm/s 100 mrad 0]",
            "plants.p.model={pole_mass: 250 g, pole_center: 35 cm, max_force: 9 N}",
            "plants.p.limits={force: 8 N, position: 400 mm}",
            "plants.p.truth={spread: 10%, push: {torque: 30 mNm, length: 50ms, between: [1s 2s]}}",
            "events=[{at: 1500 ms, do: push, torque: 0.3 N m, length: 20 ms}]");
    Scenario plain =
        Scenario.load(
            "lab",
            "hold={angle: 0.04, after: 6}",
            "plants.p.start=[0.05, 0.02, 0.1, 0]",
            "plants.p.model={pole_mass: 0.25, pole_center: 0.35, max_force: 9}",
            "plants.p.limits={force: 8, position: 0.4}",
            "plants.p.truth={spread: 0.1, push: {torque: 0.03, length: 0.05, between: [1, 2]}}",
            "events=[{at: 1.5, do: push, torque: 0.3, length: 0.02}]");
    assertAlike(typed, plain);
    assertAlike(read(typed.toYaml()), plain);
  }

  @Test
  void aCapitalAndItsSmallLetterAreOneKeyThroughExtendsAndSet(@TempDir Path folder)
      throws IOException {
    Files.writeString(folder.resolve("a.yaml"), TYPED);
    Path b =
        Files.writeString(
            folder.resolve("b.yaml"),
            "extends: a.yaml\nplants: [{name: p, lqr: {q: [7 7]}, model: {B: [0; 2]}}]\n");
    Scenario scenario = Scenario.load(b.toString(), "plants.p.lqr.R=3", "plants.p.lqr.Q[1]=8");
    assertThat(scenario.groups().get(0).lqr().weights().Q()).isEqualTo(Matrix.diagonal(7, 8));
    assertAlike(
        read(scenario.toYaml()),
        read(PLAIN).with("plants.p.lqr={q: [7, 8], r: [3]}", "plants.p.model.b=[[0], [2]]"));
    assertThatThrownBy(() -> read(PLAIN.replace("r: [0.1]", "r: 1, R: 2")))
        .hasMessageContaining("lqr.R: the same key as 'r'");
  }

  @Test
  void everyErrorIsReportedOnceAndNoneThatFollowsFromAnother() {
    String yaml =
        """
        period: 10 m
        scheduler: best
        link: {loss: 5}
        plants:
          - name: p
            start: [0, 0, 3 cm, 0]
            lqr: {Q: 5, R: 1}
            limits: {angel: 1}
            model: {type: cart-pole, cart_mas: 1, pole_mass: 0.2, pole_center: 0.3}
          - name: q
            lqr: {Q: [1 1], R: 1}
            model: {type: linear, A: [0 1 2 3], B: [0; 1]}
          - name: r
            lqr: {Q: [1 1], R: [1 1]}
            model: {type: linear, A: [0 1; 2 3], B: [1 1]}
        events:
          - {at: 3 kg, do: stop, plant: p}
          - {at: 1, do: explode}
        """;
    assertThat(catchThrowable(() -> read(yaml)).getMessage().lines())
        .map(line -> line.strip().replaceAll("^s.yaml:(\\d+): (\\S+): .*", "$1 $2"))
        .containsExactly(
            "1 period",
            "2 scheduler",
            "3 link.loss",
            "6 plants[0].start[2]",
            "7 plants[0].lqr.Q",
            "8 plants[0].limits.angel",
            "9 plants[0].model.cart_mas",
            "12 plants[1].model.A",
            "15 plants[2].model.B",
            "17 events[0].at",
            "18 events[1].do");
  }

  @Test
  void aPlantThatCannotBeDesignedIsReportedBesideOtherErrors() {
    assertThatThrownBy(() -> read(TYPED).with("link.loss=2", "plants.p.model.B=[0 0]"))
        .hasMessageContainingAll("link.loss", "not stabilisable");
  }

  @Test
  void aPlantThatIsNotDetectableIsRefusedByItsMode() {
    assertThatThrownBy(
            () ->
                read(PLAIN)
                    .with(
                        "plants.p.model={continuous: false, A: [1.5 0; 0 0.5], B: [1 1], C: [0 1]}"))
        .hasMessageContaining("not detectable: no output shows its mode at 1.5");
  }

  @Test
  void aGainReplacesTheLqrsAndKeepsItsRisk() {
    Group designed = Scenario.load("lab").groups().get(0);
    Group given =
        Scenario.load("lab", "plants.p.gain=" + Setting.rows(designed.loop().K())).groups().get(0);
    assertThat(given.loop().K()).isEqualTo(designed.loop().K());
    assertThat(given.loop().G().minus(designed.loop().G()).norm())
        .isLessThan(1e-6 * designed.loop().G().norm());
    Scenario alone = read(PLAIN.replace("lqr: {q: [10, 1], r: [0.1]}", "K: [30 8]"));
    assertThat(alone.groups().get(0).loop().K().row(0)).containsExactly(30, 8);
  }

  @Test
  void aGainThatDoesNotStabiliseIsRefused() {
    assertThatThrownBy(() -> read(PLAIN).with("plants.p.gain=[9 1]"))
        .hasMessageContaining("does not stabilise")
        .hasMessageNotContaining("sign");
    assertThatThrownBy(() -> read(PLAIN).with("plants.p.gain=[-30 -8]"))
        .hasMessageContaining("With every sign changed, it would");
    assertThatThrownBy(() -> read(PLAIN).with("plants.p.gain=[1 2 3]"))
        .hasMessageContaining("one row of 2 numbers");
  }
}
