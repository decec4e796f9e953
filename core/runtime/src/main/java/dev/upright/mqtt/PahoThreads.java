package dev.upright.mqtt;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The threads of one Paho connection: daemons, quick to start, and sure to end.
 *
 * <p>Paho {@linkplain #execute executes} a starter, which {@linkplain #submit submits} a receiver,
 * a sender and a callback loop. It asks for a scheduler, but never schedules.
 */
final class PahoThreads extends ScheduledThreadPoolExecutor {
  private static final long STOP_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final int STOP_POLL_MILLIS = 20;

  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final Consumer<Throwable> onCrash;

  PahoThreads(Consumer<Throwable> onCrash) {
    super(0);
    this.onCrash = onCrash;
  }

  @Override
  public void execute(Runnable task) {
    Thread thread = new Thread(task, "mqtt");
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((dead, error) -> onCrash.accept(error));
    threads.add(thread);
    thread.start();
  }

  /** The future is a blank, so that Paho cannot interrupt a listener by cancelling it. */
  @Override
  public Future<?> submit(Runnable task) {
    execute(task);
    return new CompletableFuture<Void>();
  }

  /**
   * Waits for the starter. It polls each of its three loops with a sleep of 100 ms, long enough for
   * a pendulum to fall, so those sleeps are cut short.
   */
  void awaitStart() throws InterruptedException {
    Thread starter = threads.get(0);
    while (starter.isAlive()) {
      if (starter.getState() == Thread.State.TIMED_WAITING) {
        starter.interrupt();
      }
      starter.join(1);
    }
  }

  /** Waits for the loops to end, and wakes one that missed Paho's signal to do so. */
  void awaitStop() throws InterruptedException {
    long start = System.nanoTime();
    for (Thread thread : threads) {
      thread.join(STOP_POLL_MILLIS);
      while (thread.isAlive() && System.nanoTime() - start < STOP_NANOS) {
        if (isIdle(thread)) {
          thread.interrupt();
        }
        thread.join(STOP_POLL_MILLIS);
      }
    }
  }

  private static boolean isIdle(Thread thread) {
    return thread.getState() == Thread.State.WAITING;
  }
}
