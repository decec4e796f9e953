package dev.upright.benchmark;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.net.SocketFactory;
import org.HdrHistogram.Histogram;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/**
 * The least that Paho can do: three hops of fixed bytes, each sent from the last one's callback.
 */
final class BareExchange implements AutoCloseable {
  private static final byte[] PAYLOAD = new byte[200];

  private final MqttAsyncClient base;
  private final MqttAsyncClient node;
  private final Semaphore arrivals = new Semaphore(0);
  private volatile long arrivedAt;

  BareExchange(String url) throws MqttException {
    base = connect(url, "bare-base");
    node = connect(url, "bare-node");
    node.subscribe(
            "bare/grant", 0, (topic, message) -> node.publish("bare/state", PAYLOAD, 0, false))
        .waitForCompletion();
    base.subscribe(
            "bare/state", 0, (topic, message) -> base.publish("bare/command", PAYLOAD, 0, false))
        .waitForCompletion();
    node.subscribe("bare/command", 0, (topic, message) -> arrive()).waitForCompletion();
  }

  private static MqttAsyncClient connect(String url, String name) throws MqttException {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setSocketFactory(new NoDelaySockets());
    options.setMaxInflight(1000);
    MqttAsyncClient client = new MqttAsyncClient(url, name, new MemoryPersistence());
    client.connect(options).waitForCompletion();
    return client;
  }

  private void arrive() {
    arrivedAt = System.nanoTime();
    arrivals.release();
  }

  /** Makes one exchange per period, and records how long each took. */
  void repeat(long count, long period, Histogram times)
      throws MqttException, InterruptedException, IOException {
    for (long i = 0; i < count; i++) {
      long start = System.nanoTime();
      base.publish("bare/grant", PAYLOAD, 0, false);
      if (!arrivals.tryAcquire(10, TimeUnit.SECONDS)) {
        throw new IOException("the bare exchange got no answer");
      }
      times.recordValue(arrivedAt - start);
      LockSupport.parkNanos(start + period - System.nanoTime());
    }
  }

  @Override
  public void close() throws MqttException {
    for (MqttAsyncClient client : new MqttAsyncClient[] {base, node}) {
      client.disconnect().waitForCompletion();
      client.close();
    }
  }

  /** Without TCP_NODELAY the exchange would take 50 ms, and be no yardstick. */
  private static final class NoDelaySockets extends SocketFactory {
    @Override
    public Socket createSocket() throws IOException {
      Socket socket = new Socket();
      socket.setTcpNoDelay(true);
      return socket;
    }

    @Override
    public Socket createSocket(String host, int port) {
      throw unused();
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress local, int localPort) {
      throw unused();
    }

    @Override
    public Socket createSocket(InetAddress host, int port) {
      throw unused();
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
      throw unused();
    }

    private static UnsupportedOperationException unused() {
      return new UnsupportedOperationException("Paho connects its sockets itself");
    }
  }
}
