package dev.upright.bringup;

import dev.upright.config.BadInputException;
import dev.upright.mqtt.BrokerAccess;
import dev.upright.mqtt.MqttLink;
import dev.upright.mqtt.PacketListener;
import dev.upright.protocol.Kind;
import dev.upright.protocol.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** The part of {@code check} that logs in to the broker. It publishes nothing. */
public final class BrokerCheck {
  private static final String SUBJECT = "broker";

  private BrokerCheck() {}

  /** Connects, and subscribes to the node's setup, which shows that the login is this plant's. */
  public static Finding run(NodeSettings node, Duration patience) {
    BrokerAccess access;
    try {
      access = node.access();
    } catch (BadInputException e) {
      return new Finding(
          SUBJECT,
          String.valueOf(e.getMessage()),
          "copy this node's file from `upright credentials` there, readable by this user");
    }
    String setup = new Topics(node.cell()).of(node.plant(), Kind.SETUP);
    try (MqttLink link =
        MqttLink.open(access, "check", List.of(setup), null, PacketListener.DEAF)) {
      link.awaitConnected(patience);
      return Finding.good(SUBJECT, "connected to " + access);
    } catch (IOException e) {
      return new Finding(
          SUBJECT,
          String.valueOf(e.getMessage()),
          "start the base station, and check broker, credentials, cell and plant in the settings");
    }
  }
}
