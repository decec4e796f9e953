package dev.upright.firmware;

import static org.assertj.core.api.Assertions.assertThat;

import dev.upright.protocol.Message.Status;
import dev.upright.protocol.Mode;
import dev.upright.protocol.Role;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ModeLogTest {
  private static Status status(Mode mode, String cause) {
    return new Status("rig", Role.ACTUATOR, 1, 1, 0, mode, cause);
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aLogThatHangsHoldsNothingUpAndKeepsTheNewestChanges() throws InterruptedException {
    Semaphore pipe = new Semaphore(0);
    BlockingQueue<String> written = new LinkedBlockingQueue<>();
    try (ModeLog log =
        new ModeLog(
            status -> {
              pipe.acquireUninterruptibly();
              written.add(status.cause());
            })) {
      for (int i = 0; i < 1000; i++) {
        log.note(status(i % 2 == 0 ? Mode.READY : Mode.FAULT, "change " + i));
        log.note(status(i % 2 == 0 ? Mode.READY : Mode.FAULT, "said again"));
      }
      pipe.release(1000);
      for (String line = ""; !line.equals("change 999"); line = written.take()) {
        assertThat(line).isNotEqualTo("said again");
      }
    }
  }
}
