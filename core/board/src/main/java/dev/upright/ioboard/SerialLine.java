package dev.upright.ioboard;

import java.nio.file.Path;

/** The bytes to and from a board, and the time in which they travel. For one thread at a time. */
public interface SerialLine extends AutoCloseable {
  /** The rate of the sketch's protocol, at which a line opens. */
  int BAUD = 500_000;

  /** Opens the line on a port. */
  interface Opener {
    SerialLine open(Path port) throws PortException;
  }

  /** A number from 1 to 65535 that no other present user of this port has. */
  int client();

  /** Takes bytes that have come, and returns how many. It does not wait. */
  int read(byte[] into) throws PortException;

  void write(byte[] bytes, int length) throws PortException;

  /** A monotonic time in ns. */
  long now();

  /** Lets a fraction of a millisecond pass. */
  void pause();

  void setBaud(int baud) throws PortException;

  /** Resets the board, which starts its bootloader. */
  void resetBoard();

  @Override
  void close();
}
