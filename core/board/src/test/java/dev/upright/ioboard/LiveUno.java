package dev.upright.ioboard;

import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;

/**
 * Makes a {@link SimulatedUno} follow the real clock, at a fraction of its speed. A chip that is
 * slowed down gives a busy machine longer to answer it.
 */
public final class LiveUno implements AutoCloseable {
  private static final long LONGEST_STEP_NANOS = 10_000_000;

  private final Thread clock;
  private volatile boolean closed;

  /** Starts the clock. {@code beforeStep} is told the length of each step, in the chip's ns. */
  public LiveUno(SimulatedUno uno, int slowdown, LongConsumer beforeStep) {
    clock =
        new Thread(
            () -> {
              for (long last = System.nanoTime();
                  !closed;
                  LockSupport.parkNanos(300_000L * slowdown)) {
                long now = System.nanoTime();
                // After a pause of the machine, the chip does not race to catch up.
                long step = Math.min(LONGEST_STEP_NANOS, (now - last) / slowdown);
                last = now;
                beforeStep.accept(step);
                uno.run(step);
              }
            },
            "uno");
    clock.start();
  }

  @Override
  public void close() {
    closed = true;
    try {
      clock.join();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
