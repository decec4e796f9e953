package dev.upright.mqtt;

/** A listener that cares for packets alone: the link reports its troubles. */
@FunctionalInterface
public interface PacketListener extends MqttLink.Listener {
  PacketListener DEAF = packet -> {};

  @Override
  default void connected() {}

  @Override
  default void disconnected(String cause) {}
}
