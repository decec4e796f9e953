package dev.upright.node;

import dev.upright.config.Setting;
import dev.upright.mqtt.BrokerAccess;
import dev.upright.mqtt.MqttLink;
import dev.upright.mqtt.Packet;
import dev.upright.protocol.Kind;
import dev.upright.protocol.MalformedMessageException;
import dev.upright.protocol.Message;
import dev.upright.protocol.Payloads;
import dev.upright.protocol.Role;
import dev.upright.protocol.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * Joins nodes to their cell over MQTT. Payloads are decoded off the loop's thread, and only whole
 * messages reach it. Create it, build the nodes with it as their sink, and then open it.
 */
public final class CellConnection implements MessageSink, AutoCloseable {
  private final BrokerAccess broker;
  private final Topics topics;
  private final EventLoop loop;
  private final AtomicLong malformed = new AtomicLong();
  private volatile @Nullable MqttLink link;
  private volatile boolean connected;

  public CellConnection(BrokerAccess broker, String cell, EventLoop loop) {
    this.broker = broker;
    this.topics = new Topics(cell);
    this.loop = loop;
  }

  /** Starts to connect as one sensor or actuator, and keeps trying for ever. */
  public void open(Identity node, MessageListener receiver) {
    String name = node.plant() + "-" + Setting.spell(node.role());
    open(name, topics.filters(node.plant(), node.role()), packet(node.will()), receiver);
  }

  /** Starts to connect in these roles for every plant of the cell, and keeps trying for ever. */
  public void open(String name, MessageListener receiver, Role... roles) {
    open(name, topics.filters(Topics.ANY_PLANT, roles), null, receiver);
  }

  /** Starts to connect for what the actuators say of themselves, and none of the loop's traffic. */
  public void openForStatuses(String name, MessageListener receiver) {
    open(name, List.of(topics.of(Topics.ANY_PLANT, Kind.ACTUATOR_STATUS)), null, receiver);
  }

  private void open(
      String name, List<String> filters, @Nullable Packet will, MessageListener receiver) {
    MqttLink.Listener listener =
        new MqttLink.Listener() {
          @Override
          public void connected() {
            connected = true;
            loop.post(receiver::connected);
          }

          @Override
          public void disconnected(String cause) {
            // The link reports it and reconnects. Meanwhile the nodes predict, or time out.
            connected = false;
          }

          @Override
          public void received(Packet packet) {
            Message message = decode(packet);
            if (message != null) {
              loop.post(now -> receiver.receive(now, message));
            }
          }
        };
    // Loading the codec can take a slow machine seconds. On the link's thread, that would keep it
    // from hearing the broker, and so pass for a dead connection.
    decode(packet(new Message.Presence(1, 0)));
    link = MqttLink.open(broker, topics.cell() + "-" + name, filters, will, listener);
  }

  /** Waits for the first connection, or throws with the reason why there is none. */
  public void awaitConnected(Duration limit) throws IOException {
    opened().awaitConnected(limit);
  }

  /** Tells any thread whether the broker is there, as far as is known. */
  public boolean isConnected() {
    return connected;
  }

  @Override
  public void send(Message message) {
    opened().publish(packet(message));
  }

  /** Returns how many payloads it has dropped as malformed. */
  public long malformed() {
    return malformed.get();
  }

  private Packet packet(Message message) {
    Kind kind = message.kind();
    return new Packet(
        topics.of(message), Payloads.encode(message), kind.isReliable(), kind == Kind.SETUP);
  }

  private @Nullable Message decode(Packet packet) {
    try {
      Topics.Address address = topics.parse(packet.topic());
      // Anything else that the broker has kept is old, and an old order must never arm a rig.
      return packet.retained() && address.kind() != Kind.SETUP
          ? null
          : Payloads.decode(address, packet.payload());
    } catch (MalformedMessageException e) {
      long count = malformed.incrementAndGet();
      if (Long.bitCount(count) == 1) {
        Logger.warn("dropped a malformed message ({} so far): {}", count, e.getMessage());
      }
      return null;
    }
  }

  private MqttLink opened() {
    MqttLink opened = link;
    if (opened == null) {
      throw new IllegalStateException("the connection has not been opened");
    }
    return opened;
  }

  @Override
  public void close() {
    MqttLink opened = link;
    if (opened != null) {
      opened.close();
    }
  }
}
