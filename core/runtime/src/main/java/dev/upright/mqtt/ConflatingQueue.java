package dev.upright.mqtt;

import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Packets on their way out: for each topic at most one in flight, and the newest one waiting.
 * Topics take turns in the order in which they began to wait. Not thread-safe.
 */
final class ConflatingQueue {
  private final int window;
  private final Map<String, Packet> inFlight = new LinkedHashMap<>();
  private final Map<String, Packet> ready = new LinkedHashMap<>();
  private final Map<String, Packet> behindInFlight = new HashMap<>();

  /** An outbox with at most {@code window} packets in flight. */
  ConflatingQueue(int window) {
    this.window = window;
  }

  void offer(Packet packet) {
    (inFlight.containsKey(packet.topic()) ? behindInFlight : ready).put(packet.topic(), packet);
  }

  /** The next packet to send, now counted as in flight; null if none may go. */
  @Nullable Packet take() {
    if (ready.isEmpty() || inFlight.size() >= window) {
      return null;
    }
    Iterator<Packet> oldest = ready.values().iterator();
    Packet packet = oldest.next();
    oldest.remove();
    inFlight.put(packet.topic(), packet);
    return packet;
  }

  void delivered(String topic) {
    inFlight.remove(topic);
    Packet next = behindInFlight.remove(topic);
    if (next != null) {
      ready.put(topic, next);
    }
  }

  /** Puts what was in flight back at the head of the line, unless something newer waits. */
  void recall() {
    Map<String, Packet> line = new LinkedHashMap<>(inFlight);
    line.putAll(behindInFlight);
    line.putAll(ready);
    clear();
    ready.putAll(line);
  }

  void clear() {
    inFlight.clear();
    ready.clear();
    behindInFlight.clear();
  }

  boolean isEmpty() {
    return inFlight.isEmpty() && ready.isEmpty();
  }
}
