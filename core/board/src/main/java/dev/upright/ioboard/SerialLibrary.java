package dev.upright.ioboard;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Loads jSerialComm, and keeps it from closing ports under a program that is shutting down. */
final class SerialLibrary {
  private static final String FOLDER_PROPERTY = "fazecast.jSerialComm.appid";
  private static final long CLOSING_NANOS = 5_000_000_000L;
  private static final AtomicInteger OPEN_PORTS = new AtomicInteger();
  private static boolean loaded;

  private SerialLibrary() {}

  /**
   * Left alone, the library unpacks its native code into one file in /tmp that anyone may write.
   * Two nodes that start together would race for it, so each gets a private folder.
   */
  static synchronized void load() throws PortException {
    if (loaded) {
      return;
    }
    try (ScratchFolder folder = new ScratchFolder()) {
      System.setProperty(FOLDER_PROPERTY, "../" + folder.path().getFileName());
      SerialPort.addShutdownHook(new Thread(SerialLibrary::awaitClosing, "serial-ports"));
      loaded = true;
    } catch (IOException | LinkageError e) {
      throw new PortException(
          "the serial library cannot be loaded (" + e + ")",
          "set java.io.tmpdir, in UPRIGHT_JAVA_OPTS, to a folder that may hold programs");
    }
  }

  static void opened() {
    OPEN_PORTS.incrementAndGet();
  }

  static void closed() {
    OPEN_PORTS.decrementAndGet();
  }

  /** On a signal, the actuator still has a stop to send. */
  private static void awaitClosing() {
    long start = System.nanoTime();
    while (OPEN_PORTS.get() > 0 && System.nanoTime() - start < CLOSING_NANOS) {
      LockSupport.parkNanos(10_000_000);
    }
  }
}
