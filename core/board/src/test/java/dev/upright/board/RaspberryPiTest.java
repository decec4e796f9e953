package dev.upright.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.pi4j.Pi4J;
import com.pi4j.boardinfo.util.BoardInfoHelper;
import com.pi4j.context.Context;
import dev.upright.bringup.FakePi;
import dev.upright.node.HardwareFault;
import java.nio.file.Path;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RaspberryPiTest {
  @TempDir Path root;

  @Test
  void anotherComputerIsToldWhatToRunInstead() {
    assertThatThrownBy(() -> RaspberryPi.detect(root))
        .isInstanceOf(HardwareFault.class)
        .hasMessageContainingAll("not a Raspberry Pi", "--chips");
  }

  @Test
  void pwmFindsTheHeadersControllerAndThenWritesOnlyTheDuty() throws Exception {
    FakePi files = new FakePi(root);
    String channel = "sys/class/pwm/pwmchip1/pwm1/";
    for (String attribute : new String[] {"enable", "period", "duty_cycle"}) {
      files.write(channel + attribute, "0\n");
    }
    try (Board board = new Board(RaspberryPi.detect(root))) {
      PwmChannel pwm = board.pwm(1, 20_000);
      assertThat(root.resolve(channel + "period")).hasContent("50000");
      assertThat(root.resolve(channel + "duty_cycle")).hasContent("0");
      assertThat(root.resolve(channel + "enable")).hasContent("1");

      files.write(channel + "enable", "untouched");
      pwm.duty(0.25);
      assertThat(root.resolve(channel + "duty_cycle")).hasContent("12500");
    }
    assertThat(root.resolve(channel + "duty_cycle")).hasContent("0");
    assertThat(root.resolve(channel + "enable")).hasContent("untouched");
  }

  @Test
  void aPiThatPi4jDoesNotListIsStillTakenForOne() throws Exception {
    assumeFalse(BoardInfoHelper.runningOnRaspberryPi(), "Pi4J lists this computer");
    new FakePi(root).write("proc/device-tree/model", "Raspberry Pi Zero 2 W Rev 1.1\0");
    try {
      RaspberryPi.detect(root).outputs();

      assertThat(BoardInfoHelper.runningOnRaspberryPi()).isTrue();
    } finally {
      BoardInfoHelper.reinitialize();
    }
  }

  @Test
  void anInputsListenerDoesNotBeginBeforeItsFutureIsStored() throws Exception {
    Context context = Pi4J.newContextBuilder().noAutoDetect().build();
    AtomicReference<Future<?>> stored = new AtomicReference<>();
    AtomicBoolean sawItsFuture = new AtomicBoolean();
    try {
      GpiodInputs.holdingTasksBack(
          context,
          held -> {
            Future<?> listener = held.submitTask(() -> sawItsFuture.set(stored.get() != null));
            assertThatThrownBy(() -> listener.get(200, TimeUnit.MILLISECONDS))
                .isInstanceOf(TimeoutException.class);
            stored.set(listener);
            return assertThat(held.registry()).isSameAs(context.registry());
          });

      stored.get().get();
      assertThat(sawItsFuture).isTrue();
    } finally {
      context.shutdown();
    }
  }
}
