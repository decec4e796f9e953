package dev.upright.mqtt;

import java.io.IOException;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.MqttPingSender;
import org.eclipse.paho.client.mqttv3.MqttToken;
import org.eclipse.paho.client.mqttv3.internal.ClientComms;
import org.eclipse.paho.client.mqttv3.internal.wire.MqttDisconnect;
import org.eclipse.paho.client.mqttv3.internal.wire.MqttPingReq;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * One Paho client on one socket, used until it fails and never again. Everything that it calls back
 * runs on Paho's callback thread.
 */
final class Connection {
  /** The broker sends the will after one and a half times this much silence. */
  private static final int KEEP_ALIVE_SECONDS = 2;

  private static final int ANSWER_MILLIS = 5000;
  private static final int GOODBYE_MILLIS = 250;
  private static final int SUBSCRIPTION_REFUSED = 0x80;

  /** Beyond the reach of the outboxes, which do the limiting. */
  private static final int MAX_IN_FLIGHT = 4096;

  private final CompletableFuture<IOException> failure = new CompletableFuture<>();
  private final CompletableFuture<Boolean> closedByBroker = new CompletableFuture<>();
  private final PahoThreads threads = new PahoThreads(this::fail);
  private final PahoSocketFactory wire;
  private final Client client;

  Connection(String clientId, Socket socket, Runnable hangUp, Consumer<Packet> receiver)
      throws IOException {
    wire = new PahoSocketFactory(socket, hangUp);
    try {
      client = new Client(clientId, threads);
    } catch (MqttException e) {
      throw explain(e);
    }
    client.setCallback(new Inbound(receiver));
  }

  /** Logs in, subscribes, and has the callback thread run {@code onReady}. */
  void start(
      @Nullable Credentials credentials,
      @Nullable Packet will,
      List<String> filters,
      Runnable onReady)
      throws IOException, InterruptedException {
    CompletableFuture<Boolean> subscribed = new CompletableFuture<>();
    Runnable ready =
        () -> {
          subscribed.complete(true);
          onReady.run();
        };
    try {
      client.connect(options(credentials, will), null, then(token -> subscribe(filters, ready)));
      threads.awaitStart();
    } catch (MqttException e) {
      throw explain(e);
    } finally {
      wire.startReading();
    }
    if (await(CompletableFuture.anyOf(subscribed, failure), ANSWER_MILLIS) == null) {
      throw new IOException("no MQTT answer; is that a broker?");
    }
    pause(0);
  }

  private MqttConnectOptions options(@Nullable Credentials credentials, @Nullable Packet will) {
    var options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setSocketFactory(wire);
    options.setCleanSession(true);
    options.setKeepAliveInterval(KEEP_ALIVE_SECONDS);
    options.setMaxInflight(MAX_IN_FLIGHT);
    if (credentials != null) {
      options.setUserName(credentials.login());
      options.setPassword(credentials.password().toCharArray());
    }
    if (will != null) {
      options.setWill(will.topic(), will.payload(), will.qos(), will.retained());
    }
    return options;
  }

  private void subscribe(List<String> filters, Runnable onGranted) {
    if (filters.isEmpty()) {
      onGranted.run();
      return;
    }
    int[] qos = new int[filters.size()];
    Arrays.fill(qos, 1);
    Consumer<IMqttToken> check =
        token -> {
          int[] granted = token.getGrantedQos();
          for (int i = 0; i < granted.length; i++) {
            if (granted[i] == SUBSCRIPTION_REFUSED) {
              fail(
                  new ConnectionRefusedException(
                      "this login may not subscribe to " + filters.get(i)));
              return;
            }
          }
          onGranted.run();
        };
    try {
      client.subscribe(filters.toArray(String[]::new), qos, null, then(check));
    } catch (MqttException e) {
      fail(e);
    }
  }

  /** Never blocks. A packet is done when written, or if it is reliable, when acknowledged. */
  void send(Packet packet, Runnable onDone) {
    try {
      client.publish(
          packet.topic(),
          packet.payload(),
          packet.qos(),
          packet.retained(),
          null,
          then(token -> onDone.run()));
    } catch (MqttException e) {
      fail(e);
    }
  }

  /** Never blocks. Only one ping may be unanswered. */
  void ping(Runnable onAnswer) {
    try {
      client.ping(then(token -> onAnswer.run()));
    } catch (MqttException e) {
      fail(e);
    }
  }

  /** Whether bytes have arrived since the last call. */
  boolean heard() {
    return wire.heard();
  }

  /** Sleeps, and throws as soon as the connection has failed. */
  void pause(int millis) throws IOException, InterruptedException {
    IOException cause = await(failure, millis);
    if (cause != null) {
      throw cause;
    }
  }

  /** Tells the broker that this end is meant, so that it discards the will. */
  void sayGoodbye() throws InterruptedException {
    try {
      client.sayGoodbye();
      await(closedByBroker, GOODBYE_MILLIS);
    } catch (MqttException e) {
      fail(e);
    }
  }

  /** Closes the socket and waits for Paho's threads. */
  void end() throws InterruptedException {
    client.abort();
    threads.awaitStop();
  }

  /** Makes this the cause of the connection's end, unless it has one. Any thread may call. */
  void fail(Throwable cause) {
    failure.complete(explain(cause));
  }

  private static IOException explain(Throwable cause) {
    if (cause instanceof IOException explained) {
      return explained;
    }
    if (!(cause instanceof MqttException mqtt)) {
      return new IOException("the MQTT client failed: " + cause, cause);
    }
    return switch (mqtt.getReasonCode()) {
      case MqttException.REASON_CODE_FAILED_AUTHENTICATION,
          MqttException.REASON_CODE_NOT_AUTHORIZED ->
          ConnectionRefusedException.permanent(
              "bad login: the broker wants credentials, and a password that it knows");
      case MqttException.REASON_CODE_INVALID_PROTOCOL_VERSION ->
          ConnectionRefusedException.permanent("the broker does not speak MQTT 3.1.1");
      case MqttException.REASON_CODE_INVALID_CLIENT_ID ->
          ConnectionRefusedException.permanent(
              "the broker rejects the client id; it must allow any of 23 letters and digits");
      case MqttException.REASON_CODE_CONNECTION_LOST,
          MqttException.REASON_CODE_CLIENT_NOT_CONNECTED,
          MqttException.REASON_CODE_CLIENT_DISCONNECTING ->
          new Closed(cause);
      default -> new IOException("MQTT error: " + mqtt.getMessage(), cause);
    };
  }

  private static <T> @Nullable T await(CompletableFuture<T> future, int millis)
      throws InterruptedException {
    try {
      return future.get(millis, TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      return null;
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }

  private IMqttActionListener then(Consumer<IMqttToken> next) {
    return new IMqttActionListener() {
      @Override
      public void onSuccess(IMqttToken token) {
        next.accept(token);
      }

      @Override
      public void onFailure(IMqttToken token, Throwable cause) {
        fail(cause);
      }
    };
  }

  /** The other end closed the socket, or reset it. */
  static final class Closed extends IOException {
    private static final long serialVersionUID = 1L;

    Closed(Throwable cause) {
      super("the other end closed the connection", cause);
    }
  }

  private final class Inbound implements MqttCallback {
    private final Consumer<Packet> receiver;
    private boolean warned;

    Inbound(Consumer<Packet> receiver) {
      this.receiver = receiver;
    }

    @Override
    public void messageArrived(String topic, MqttMessage message) {
      Packet packet;
      try {
        packet =
            new Packet(topic, message.getPayload(), message.getQos() > 0, message.isRetained());
      } catch (IllegalArgumentException e) {
        if (!warned) {
          String fault = Packet.isTopic(topic) ? e.getMessage() : "its topic is malformed";
          Logger.warn("Dropping a message, and any more like it: {}", fault);
        }
        warned = true;
        return;
      }
      receiver.accept(packet);
    }

    @Override
    public void connectionLost(Throwable cause) {
      closedByBroker.complete(true);
      fail(cause);
    }

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {}
  }

  /** Paho, with pings on demand in place of its timer, which counts whole wall-clock seconds. */
  private static final class Client extends MqttAsyncClient {
    Client(String clientId, PahoThreads threads) throws MqttException {
      super(PahoSocketFactory.URL, clientId, new MemoryPersistence(), new NoTimer(), threads);
    }

    void ping(IMqttActionListener onAnswer) throws MqttException {
      MqttToken token = new MqttToken(getClientId());
      token.setActionCallback(onAnswer);
      comms.sendNoWait(new MqttPingReq(), token);
    }

    /** Paho's own disconnect starts a thread that hangs if the socket closes under it. */
    void sayGoodbye() throws MqttException {
      comms.sendNoWait(new MqttDisconnect(), new MqttToken(getClientId()));
    }

    void abort() {
      comms.shutdownConnection(null, new MqttException(MqttException.REASON_CODE_CONNECTION_LOST));
    }
  }

  private static final class NoTimer implements MqttPingSender {
    @Override
    public void init(ClientComms comms) {}

    @Override
    public void start() {}

    @Override
    public void stop() {}

    @Override
    public void schedule(long delayMillis) {}
  }
}
