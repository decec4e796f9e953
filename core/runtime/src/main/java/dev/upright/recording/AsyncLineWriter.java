package dev.upright.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes items to a file as lines, on a thread of its own, through a bounded queue. The file only
 * ever ends within a line if the process is killed. One thread adds and closes.
 */
public final class AsyncLineWriter<T> implements AutoCloseable {
  /** The ending of a compressed file's name. */
  static final String GZIP = ".gz";

  private static final long IDLE_NANOS = 50_000_000;
  private static final long SYNC_NANOS = 500_000_000;
  private static final long CLOSE_MILLIS = 5000;
  private static final int BATCH_CHARS = 1 << 16;

  /** What gives way when the disk cannot keep up. */
  public enum Pacing {
    /** The items do: they are dropped, and the gap is marked and reported. */
    LIVE,
    /** The caller does: it waits, and a failed write is thrown at it. */
    LOSSLESS
  }

  /** Turns items into whole lines, on the writer's thread. */
  @FunctionalInterface
  public interface Format<T> {
    String line(T item);

    /** Returns what opens the file. */
    default String head() {
      return "";
    }

    /** Returns what stands in for so many lost items. */
    default String gap(long lost) {
      return "";
    }

    /** Returns what closes the file. */
    default String tail() {
      return "";
    }
  }

  private record Queued<T>(long droppedBefore, T item) {}

  private final SeekableByteChannel disk;
  private final String name;
  private final Format<T> format;
  private final Encoding encoding;
  private final Pacing pacing;
  private final Consumer<String> warnings;

  // Neither takes a lock, which a writer that has lost its processor could hold.
  private final Queue<Queued<T>> queue = new ConcurrentLinkedQueue<>();
  private final Semaphore room;

  private final Thread thread = new Thread(this::run, "log-writer");
  private volatile boolean closing;
  private volatile @Nullable IOException failure;

  /** The caller's: items that found no room since the last one that did. */
  private long dropped;

  // The writer's.
  private long size;
  private long unmarked;
  private final Set<String> reported = new HashSet<>();

  private AsyncLineWriter(
      SeekableByteChannel disk,
      String name,
      Format<T> format,
      int backlog,
      Pacing pacing,
      Consumer<String> warnings) {
    this.disk = disk;
    this.name = name;
    this.format = format;
    encoding = name.endsWith(GZIP) ? new GzipEncoding(pacing == Pacing.LIVE) : Encoding.PLAIN;
    this.pacing = pacing;
    this.warnings = warnings;
    room = new Semaphore(backlog);
  }

  /**
   * Takes over an empty file, and compresses it if its name ends in {@code .gz}. Warnings come from
   * the writer's thread, or from {@link #close}.
   */
  public static <T> AsyncLineWriter<T> start(
      SeekableByteChannel disk,
      String name,
      Format<T> format,
      int backlog,
      Pacing pacing,
      Consumer<String> warnings) {
    AsyncLineWriter<T> writer =
        new AsyncLineWriter<>(disk, name, format, backlog, pacing, warnings);
    writer.thread.setDaemon(true);
    writer.thread.start();
    return writer;
  }

  /** Queues an item that will not change. */
  public void add(T item) {
    if (!room.tryAcquire()) {
      if (pacing == Pacing.LIVE) {
        dropped++;
        return;
      }
      LockSupport.unpark(thread);
      room.acquireUninterruptibly();
    }
    throwIfFailed();
    queue.add(new Queued<>(dropped, item));
    dropped = 0;
  }

  private void run() {
    long syncedAt = System.nanoTime();
    for (boolean last = false; !last; ) {
      LockSupport.parkNanos(IDLE_NANOS);
      last = closing;
      do {
        writeBatch();
        if (pacing == Pacing.LIVE && System.nanoTime() - syncedAt > SYNC_NANOS) {
          sync();
          syncedAt = System.nanoTime();
        }
      } while (!queue.isEmpty());
    }
    finish();
  }

  private void writeBatch() {
    if (queue.isEmpty() && size > 0) {
      return;
    }
    StringBuilder text = opening();
    long items = 0;
    Queued<T> next;
    while (text.length() < BATCH_CHARS && (next = queue.poll()) != null) {
      room.release();
      if (next.droppedBefore() > 0) {
        report("the disk is too slow");
        text.append(format.gap(next.droppedBefore()));
        items += next.droppedBefore();
      }
      text.append(line(next.item()));
      items++;
    }
    write(text, items, false);
  }

  /** A defect in the format must not end this thread, for which the caller may be waiting. */
  private String line(T item) {
    try {
      return format.line(item);
    } catch (RuntimeException e) {
      fail(new IOException("an entry cannot be written: " + e.getClass().getName(), e));
      return format.gap(1);
    }
  }

  private StringBuilder opening() {
    return new StringBuilder(size == 0 ? format.head() : "")
        .append(unmarked > 0 ? format.gap(unmarked) : "");
  }

  private void write(CharSequence text, long items, boolean last) {
    if (failure != null) {
      return;
    }
    ByteBuffer bytes = encoding.encode(text.toString().getBytes(UTF_8), last);
    try {
      // Takes back whatever a failed write has left.
      if (disk.size() > size) {
        disk.truncate(size);
      }
      disk.position(size);
      while (bytes.hasRemaining()) {
        disk.write(bytes);
      }
      encoding.written();
      size += bytes.limit();
      unmarked = 0;
    } catch (IOException e) {
      fail(e);
      encoding.lost();
      unmarked += items;
    }
  }

  /** So that a power cut, too, costs no more than the last second. */
  private void sync() {
    try {
      if (disk instanceof FileChannel file) {
        file.force(false);
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  private void finish() {
    if (dropped > 0) {
      report("the disk is too slow");
      unmarked += dropped;
    }
    write(opening().append(format.tail()), 0, true);
    try {
      disk.close();
    } catch (IOException e) {
      fail(e);
    }
  }

  private void fail(IOException e) {
    if (pacing == Pacing.LOSSLESS) {
      failure = e;
    } else {
      report(String.valueOf(e.getMessage()));
    }
  }

  private void report(String cause) {
    if (reported.add(cause)) {
      warnings.accept(name + " has a gap, and the run goes on: " + cause);
    }
  }

  private void throwIfFailed() {
    IOException failed = failure;
    if (failed != null) {
      throw new UncheckedIOException("cannot write " + name + ": " + failed.getMessage(), failed);
    }
  }

  /** Writes what is waiting. A live writer gives a disk that hangs five seconds. */
  @Override
  public void close() {
    if (closing) {
      return;
    }
    closing = true;
    LockSupport.unpark(thread);
    try {
      thread.join(pacing == Pacing.LIVE ? CLOSE_MILLIS : 0);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (thread.isAlive()) {
      warnings.accept(name + " lacks its end: the disk does not answer");
    }
    throwIfFailed();
  }
}
