package dev.upright.chips;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.upright.actuator.motor.BridgeMotor;
import dev.upright.actuator.motor.BridgeWiring.Kind;
import dev.upright.board.Board;
import dev.upright.chips.RigDesign.EncoderKind;
import dev.upright.node.HardwareFault;
import dev.upright.node.Motor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** One suite for every bridge driver, judged on the emulated pins. */
@ParameterizedClass
@EnumSource(Kind.class)
class BridgesTest {
  @Parameter Kind kind;

  private Bench bench;
  private EmulatedPi pi;
  private EmulatedBridge bridge;
  private Motor motor;

  @BeforeEach
  void build() throws HardwareFault {
    bench = Bench.of(EncoderKind.LS7366R, d -> d.bridge(kind).reversedMotor().deadBand(0.08, 0.05));
    pi = (EmulatedPi) bench.rig.providers();
    bridge = bench.rig.bridge();
    motor = bench.rig.motor();
  }

  @AfterEach
  void close() {
    bench.close();
  }

  private void drive(double force) throws HardwareFault {
    motor.drive(new double[] {force}, bench.speed());
  }

  private void assertCut(double force, String cause) {
    assertThatThrownBy(() -> drive(force))
        .isInstanceOf(HardwareFault.class)
        .hasMessageContaining(cause);
    assertThat(bridge.isOff()).isTrue();
  }

  @Test
  void theCartFeelsTheForceThatWasAskedForAtAnySpeed() throws HardwareFault {
    for (double speed : new double[] {0, 1, -1.5}) {
      for (double force : new double[] {0, 0.05, -0.05, 10, -10, 3}) {
        bench.x[1] = speed;
        drive(force);
        assertThat(bench.rig.force()).isCloseTo(force, within(1e-3));
      }
    }
  }

  @Test
  void aHugeForceSaturates() throws HardwareFault {
    drive(Double.MAX_VALUE);
    assertThat(bridge.output()).isEqualTo(-1);
  }

  @Test
  void itIsOffUntilDrivenAndAfterAStop() throws HardwareFault {
    assertThat(bridge.isOff()).isTrue();
    drive(5);
    assertThat(bridge.isOff()).isFalse();
    motor.stop();
    assertThat(bridge.isOff()).isTrue();
    bench.tick();
    bench.tick();
    bench.tick();
    drive(-5);
    assertThat(bench.rig.force()).isCloseTo(-5, within(1e-3));
  }

  @Test
  void anUpdateGoesStraightToItsValueAndAReversalOnlyThroughZero() throws HardwareFault {
    List<Double> seen = new ArrayList<>();
    drive(2);
    pi.onWrite(() -> seen.add(bridge.output() + 0.0));
    for (double force : new double[] {6, 1, -7, -3, 9, -1}) {
      double before = bridge.output();
      seen.clear();
      drive(force);
      double after = bridge.output();
      assertThat(seen).isNotEmpty().isSubsetOf(before, after, before * after < 0 ? 0.0 : after);
    }
  }

  @Test
  void aValueThatIsNotFiniteCutsIt() throws HardwareFault {
    drive(5);
    assertCut(Double.NaN, "not finite");
    drive(5);
    assertCut(Double.NEGATIVE_INFINITY, "not finite");
    drive(5);
    bench.x[1] = Double.NaN;
    assertCut(1, "not finite");
  }

  @Test
  void eitherLimitSwitchCutsIt() throws HardwareFault {
    drive(5);
    bench.hold(0.5, 0);
    assertCut(5, "limit switch on GPIO26");
    bench.hold(0, 0);
    drive(5);
    bench.rig.holdLimitSwitch(true);
    assertCut(5, "limit switch on GPIO16");
  }

  @Test
  void aStalledLoopIsCutWithinTwoSlotsAndToldOnItsNextDrive() throws HardwareFault {
    drive(5);
    bench.tick();
    assertThat(bridge.isOff()).isFalse();
    bench.tick();
    assertThat(bridge.isOff()).isTrue();
    assertCut(5, "stalled");
    drive(5);
    assertThat(bridge.isOff()).isFalse();
  }

  @Test
  void aStallThatTheNodeHasAnsweredWithAStopDoesNotSpoilTheNextStart() throws HardwareFault {
    drive(5);
    bench.tick();
    bench.tick();
    motor.stop();
    drive(5);
    assertThat(bridge.isOff()).isFalse();
  }

  @Test
  void aDriveThatComesLateIsRefusedEvenIfTheWatchdogWasPausedToo() throws HardwareFault {
    AtomicLong clock = new AtomicLong();
    try (Board board = new Board(pi)) {
      motor = open(board, clock).calibrated(bench.design.motorCalibration());
      drive(5);
      clock.set(2 * Bench.SLOT.toNanos());
      assertCut(5, "stalled");
    }
  }

  @Test
  @Timeout(60)
  void theWatchdogsThreadDisablesALoopThatIsStuckInsideAWrite() throws Exception {
    AtomicLong clock = new AtomicLong();
    try (Board board = new Board(pi);
        BridgeMotor watched = open(board, clock)) {
      watched.startWatchdog();
      motor = watched.calibrated(bench.design.motorCalibration());
      drive(5);
      Thread loop = Thread.currentThread();
      CountDownLatch disabled = new CountDownLatch(1);
      pi.onWrite(
          () -> {
            if (Thread.currentThread() == loop) {
              clock.set(2 * Bench.SLOT.toNanos());
              await(disabled);
            } else if (!bridge.conducts()) {
              disabled.countDown();
            }
          });
      drive(6);
      assertThat(bridge.conducts()).isFalse();
      assertCut(6, "stalled");
    }
  }

  @Test
  void aSuspensionFindsItOffAndIsToldOnTheNextDrive() throws HardwareFault {
    List<Boolean> off = new ArrayList<>();
    drive(5);
    bench.rig.bridgeMotor().keepOffDuring(() -> off.add(bridge.isOff()), "suspended");
    assertThat(off).containsExactly(true);
    bench.tick();
    bench.tick();
    assertCut(5, "suspended");
  }

  @Test
  void aClosedMotorStaysOff() throws HardwareFault {
    drive(5);
    bench.rig.bridgeMotor().close();
    assertThat(bridge.isOff()).isTrue();
    assertCut(5, "shutting down");
  }

  @Test
  void aPwmThatCannotBeWrittenIsDisabled() throws HardwareFault {
    drive(5);
    pi.pwm(0).breakDown();
    assertThatThrownBy(() -> drive(4)).hasMessageContaining("No such device");
    assertThat(bench.rig.force()).isZero();
  }

  @Test
  void aFreshProcessZeroesWhatAKilledOneLeftRunning() throws HardwareFault {
    for (double force : new double[] {5, -5}) {
      // Never closed, and its watchdog never runs.
      motor = open(new Board(pi), new AtomicLong()).calibrated(bench.design.motorCalibration());
      drive(force);
      assertThat(bridge.isOff()).isFalse();
      try (Board fresh = new Board(pi)) {
        bench.design.bridgeWiring().zeroOutputs(fresh);
        assertThat(bridge.isOff()).isTrue();
      }
      assertThat(bridge.isOff()).isTrue();
    }
  }

  @Test
  void zeroingGoesOnPastAnOutputThatFails() throws HardwareFault {
    drive(5);
    pi.pwm(0).breakDown();
    try (Board fresh = new Board(pi)) {
      assertThatThrownBy(() -> bench.design.bridgeWiring().zeroOutputs(fresh))
          .hasMessageContaining("PWM channel 0");
    }
    assertThat(bridge.conducts()).isFalse();
    assertThat(pi.pwm(1).level()).isZero();
  }

  private BridgeMotor open(Board board, AtomicLong clock) throws HardwareFault {
    return new BridgeMotor(
        board, bench.design.bridgeWiring(), bench.design.motorModel(), Bench.SLOT, clock::get);
  }

  private static void await(CountDownLatch latch) {
    try {
      latch.await();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
