package dev.upright.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.upright.bringup.Procedure;
import dev.upright.node.HardwareFault;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Takes an operator through a {@link Procedure} in real time, at a terminal. */
public final class ProcedureRunner {
  private final BufferedReader keyboard;
  private final Consumer<String> screen;
  private final BooleanSupplier interrupted;
  private final BlockingQueue<Optional<String>> answer = new ArrayBlockingQueue<>(1);

  public ProcedureRunner(
      InputStream keyboard, Consumer<String> screen, BooleanSupplier interrupted) {
    this.keyboard = new BufferedReader(new InputStreamReader(keyboard, UTF_8));
    this.screen = screen;
    this.interrupted = interrupted;
  }

  /** Runs a procedure in which only hands move the rig. Enter confirms each request. */
  public <T> T byHand(Procedure<T> procedure, Duration step) throws HardwareFault, IOException {
    return run(procedure, step, "Then press Enter.", line -> true);
  }

  /** Runs a procedure that drives the motor, which a stray Enter must not start. */
  public <T> T underPower(Procedure<T> procedure, Duration step) throws HardwareFault, IOException {
    return run(procedure, step, "Type yes to start.", line -> line.strip().equalsIgnoreCase("yes"));
  }

  private <T> T run(Procedure<T> procedure, Duration step, String how, Predicate<String> agrees)
      throws HardwareFault, IOException {
    boolean asked = false;
    while (!interrupted.getAsBoolean()) {
      Optional<String> request = procedure.request();
      if (request.isPresent() && !asked) {
        screen.accept(request.get() + " " + how);
        listen();
        asked = true;
      }
      if (!answer.isEmpty()) {
        if (answer.remove().filter(agrees).isEmpty()) {
          throw new IOException("not confirmed, so nothing was saved");
        }
        procedure.confirm();
        asked = false;
      }
      Optional<T> result = procedure.step(System.nanoTime());
      if (result.isPresent()) {
        return result.get();
      }
      LockSupport.parkNanos(step.toNanos());
    }
    throw new IOException("interrupted before the end");
  }

  /** Reads a line on another thread, because the encoders must be followed meanwhile. */
  private void listen() {
    Runnable read =
        () -> {
          try {
            answer.add(Optional.ofNullable(keyboard.readLine()));
          } catch (IOException e) {
            answer.add(Optional.empty());
          }
        };
    Thread thread = new Thread(read, "keyboard");
    thread.setDaemon(true);
    thread.start();
  }
}
