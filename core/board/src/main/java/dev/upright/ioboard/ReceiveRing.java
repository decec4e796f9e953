package dev.upright.ioboard;

import java.io.Closeable;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/**
 * The bytes that a port has received, in memory that all of the port's users share.
 *
 * <p>A serial port hands each byte to only one reader, but the sensor and the actuator both need
 * their answers. So whichever process reads the port copies what it finds into this ring, and each
 * follows the ring at its own pace. No process owns the port, so any may start, freeze or die at
 * any time. The worst that it can do to another is to spoil a frame, which is then asked for again.
 *
 * <p>One object is for one thread at a time.
 */
final class ReceiveRing implements Closeable {
  static final int CAPACITY = 1 << 14;

  /** A turn at the port takes microseconds. One that lasts this long has lost its process. */
  static final long LEASE_NANOS = 2_000_000;

  // The file's header: when the present turn began, or 0; the bytes so far; the clients so far.
  private static final int TURN = 0;
  private static final int WRITTEN = 8;
  private static final int CLIENTS = 16;
  private static final int HEADER = 24;

  private static final VarHandle WORD =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

  /** The port itself. */
  interface Source {
    int read(byte[] into) throws PortException;
  }

  private final FileChannel file;
  private final ByteBuffer memory;
  private final int client;
  private long cursor;

  /** Maps a file, which it then owns. Only bytes that come from now on will be read. */
  ReceiveRing(FileChannel file) throws IOException {
    this.file = file;
    memory = file.map(FileChannel.MapMode.READ_WRITE, 0, HEADER + CAPACITY);
    client = 1 + Math.floorMod((long) WORD.getAndAdd(memory, CLIENTS, 1L), 0xFFFF);
    cursor = written();
  }

  int client() {
    return client;
  }

  /**
   * Returns the next bytes, from the port if this reader has had all that are in the ring.
   *
   * @param now in ns on the system's monotonic clock, which all processes share
   */
  int read(byte[] into, Source port, long now) throws PortException {
    if (cursor == written()) {
      copyIn(port, into, now | 1);
    }
    long behind = written() - cursor;
    if (behind < 0 || behind > CAPACITY) {
      // What this reader missed has been overwritten.
      cursor = written() - Math.min(written(), CAPACITY / 2);
      behind = written() - cursor;
    }
    int count = (int) Math.min(behind, into.length);
    for (int i = 0; i < count; i++) {
      into[i] = memory.get(offset(cursor++));
    }
    return count;
  }

  /** Processes take turns, so that the bytes keep their order. */
  private void copyIn(Source port, byte[] scratch, long turn) throws PortException {
    long other = (long) WORD.getVolatile(memory, TURN);
    boolean free = other == 0 || Math.abs(turn - other) > LEASE_NANOS;
    if (!free || !WORD.compareAndSet(memory, TURN, other, turn)) {
      return;
    }
    try {
      int count = port.read(scratch);
      long end = written();
      for (int i = 0; i < count; i++) {
        memory.put(offset(end + i), scratch[i]);
      }
      WORD.compareAndSet(memory, WRITTEN, end, end + count);
    } finally {
      WORD.compareAndSet(memory, TURN, turn, 0L);
    }
  }

  private long written() {
    return (long) WORD.getVolatile(memory, WRITTEN);
  }

  private static int offset(long position) {
    return HEADER + (int) (position & (CAPACITY - 1));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
