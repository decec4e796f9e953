package dev.upright.mqtt;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.SocketFactory;

/** Hands Paho a socket that is already connected, and notices when Paho reads from it. */
final class PahoSocketFactory extends SocketFactory {
  /** Paho insists on a URL. It is never dialled. */
  static final String URL = "tcp://127.0.0.1";

  private final InputStream in;
  private final OutputStream out;
  private final Runnable hangUp;
  private final CompletableFuture<Boolean> readable = new CompletableFuture<>();
  private final AtomicBoolean heard = new AtomicBoolean();

  PahoSocketFactory(Socket connected, Runnable hangUp) throws IOException {
    // Unbuffered, Paho makes four system calls for each message.
    this.in = new Tap(new FrameStream(connected.getInputStream()));
    this.out = connected.getOutputStream();
    this.hangUp = hangUp;
  }

  /** Reads wait for this: Paho's starter spins for ever if the receiver ends before it looks. */
  void startReading() {
    readable.complete(true);
  }

  /** Whether bytes have arrived since the last call. */
  boolean heard() {
    return heard.getAndSet(false);
  }

  @Override
  public Socket createSocket() {
    return new Connected();
  }

  @Override
  public Socket createSocket(String host, int port) {
    return createSocket();
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort) {
    return createSocket();
  }

  @Override
  public Socket createSocket(InetAddress host, int port) {
    return createSocket();
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
    return createSocket();
  }

  /** The five methods of a socket that Paho calls. */
  @SuppressWarnings("UnsynchronizedOverridesSynchronized")
  private final class Connected extends Socket {
    @Override
    public void connect(SocketAddress ignored, int timeout) {}

    @Override
    public void setSoTimeout(int ignored) {}

    @Override
    public InputStream getInputStream() {
      return in;
    }

    @Override
    public OutputStream getOutputStream() {
      return out;
    }

    @Override
    public void close() {
      hangUp.run();
    }
  }

  private final class Tap extends FilterInputStream {
    private final FrameStream frames;

    Tap(FrameStream frames) {
      super(frames);
      this.frames = frames;
    }

    /** Paho asks before each frame, and has no use for the answer. */
    @Override
    public int available() throws IOException {
      readable.join();
      frames.defuseNextFrame();
      return 0;
    }

    @Override
    public int read() throws IOException {
      int next = super.read();
      heard.set(true);
      return next;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = super.read(buffer, offset, length);
      heard.set(true);
      return count;
    }
  }
}
