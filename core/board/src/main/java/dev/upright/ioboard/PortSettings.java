package dev.upright.ioboard;

import dev.upright.config.Setting;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Where an I/O board is.
 *
 * @param timeout how long it may take to answer
 */
public record PortSettings(Path port, Duration timeout) {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofMillis(100);

  public PortSettings(Path port) {
    this(port, DEFAULT_TIMEOUT);
  }

  public static PortSettings read(Setting device) {
    Path port = device.get("port").path();
    Setting timeout = device.get("timeout");
    return timeout.isPresent()
        ? new PortSettings(port, Duration.ofNanos(Math.round(1e9 * timeout.between(0.01, 60))))
        : new PortSettings(port);
  }

  /** The port with its links followed, which is the same for all names of one board. */
  public Path device() {
    try {
      return port.toRealPath();
    } catch (IOException absent) {
      return port.toAbsolutePath().normalize();
    }
  }

  @Override
  public String toString() {
    return "the I/O board on " + port;
  }
}
