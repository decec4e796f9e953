package dev.upright.recording;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.locks.ReentrantLock;

/** A file on a memory card that can fill up or hang. */
final class Card implements SeekableByteChannel {
  /** Writes hang while another thread holds this. */
  final ReentrantLock busy = new ReentrantLock();

  volatile long capacity = Long.MAX_VALUE;

  private final SeekableByteChannel file;

  Card(Path path) throws IOException {
    file = Files.newByteChannel(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
  }

  @Override
  public int write(ByteBuffer bytes) throws IOException {
    busy.lock();
    try {
      int fits = (int) Math.min(bytes.remaining(), capacity - file.position());
      if (fits <= 0) {
        throw new IOException("No space left on device");
      }
      int written = file.write(bytes.slice().limit(fits));
      bytes.position(bytes.position() + written);
      return written;
    } finally {
      busy.unlock();
    }
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    return file.read(into);
  }

  @Override
  public long position() throws IOException {
    return file.position();
  }

  @Override
  public SeekableByteChannel position(long position) throws IOException {
    return file.position(position);
  }

  @Override
  public long size() throws IOException {
    return file.size();
  }

  @Override
  public SeekableByteChannel truncate(long size) throws IOException {
    return file.truncate(size);
  }

  @Override
  public boolean isOpen() {
    return file.isOpen();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
