package dev.upright.mqtt;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/** Forwards a loopback port to another, and misbehaves as a wireless link does. Thread-safe. */
public final class TcpProxy implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  /** Bytes in transit. None stand for the end of the stream. */
  private record Chunk(byte[] bytes, long dueNanos) {}

  private interface Job {
    void run() throws IOException, InterruptedException;
  }

  private final int target;
  private final ServerSocket server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Tunnel> tunnels = new CopyOnWriteArrayList<>();
  private volatile long delayNanos;
  private boolean stalled;

  public TcpProxy(int target) throws IOException {
    this.target = target;
    this.server = new ServerSocket(0, 200, LOOPBACK);
    spawn(this::accept, () -> {});
  }

  public int port() {
    return server.getLocalPort();
  }

  public String url() {
    return "tcp://127.0.0.1:" + port();
  }

  /** Holds all bytes, in both directions, until {@link #resume} lets them go in a burst. */
  public synchronized void stall() {
    stalled = true;
  }

  public synchronized void resume() {
    stalled = false;
    notifyAll();
  }

  /** Delays each direction by this much from now on. */
  public void delay(Duration eachWay) {
    delayNanos = eachWay.toNanos();
  }

  /** Closes the present connections, losing what they hold. New ones work. */
  public void cut() {
    tunnels.forEach(Tunnel::close);
  }

  /** Silences the present connections for good, and tells neither end. New ones work. */
  public void goHalfOpen() {
    tunnels.forEach(tunnel -> tunnel.silent = true);
  }

  @Override
  public void close() throws IOException {
    server.close();
    threads.shutdownNow();
    cut();
  }

  private void accept() throws IOException {
    while (true) {
      Socket client = server.accept();
      try {
        Tunnel tunnel = new Tunnel(client, new Socket(LOOPBACK, target));
        tunnels.add(tunnel);
        tunnel.pump(tunnel.client, tunnel.broker);
        tunnel.pump(tunnel.broker, tunnel.client);
      } catch (IOException | RejectedExecutionException e) {
        client.close();
      }
    }
  }

  private synchronized void awaitFlow() throws InterruptedException {
    while (stalled) {
      wait();
    }
  }

  private void spawn(Job job, Runnable atEnd) {
    threads.execute(
        () -> {
          try {
            job.run();
            atEnd.run();
          } catch (IOException | InterruptedException closed) {
            atEnd.run();
          }
        });
  }

  private final class Tunnel {
    final Socket client;
    final Socket broker;
    volatile boolean silent;

    Tunnel(Socket client, Socket broker) {
      this.client = client;
      this.broker = broker;
    }

    void pump(Socket from, Socket to) throws IOException {
      to.setTcpNoDelay(true);
      BlockingQueue<Chunk> transit = new LinkedBlockingQueue<>();
      spawn(() -> read(from.getInputStream(), transit), () -> transit.add(chunk(new byte[0])));
      spawn(
          () -> write(transit, to),
          () -> {
            if (!silent) {
              close();
            }
          });
    }

    private void read(InputStream in, BlockingQueue<Chunk> transit) throws IOException {
      byte[] buffer = new byte[16_384];
      for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
        transit.add(chunk(Arrays.copyOf(buffer, count)));
      }
    }

    private void write(BlockingQueue<Chunk> transit, Socket to)
        throws IOException, InterruptedException {
      Chunk chunk;
      do {
        chunk = transit.take();
        TimeUnit.NANOSECONDS.sleep(chunk.dueNanos() - System.nanoTime());
        awaitFlow();
        if (!silent) {
          to.getOutputStream().write(chunk.bytes());
        }
      } while (chunk.bytes().length > 0);
    }

    private Chunk chunk(byte[] bytes) {
      return new Chunk(bytes, System.nanoTime() + delayNanos);
    }

    void close() {
      tunnels.remove(this);
      try {
        client.close();
        broker.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
