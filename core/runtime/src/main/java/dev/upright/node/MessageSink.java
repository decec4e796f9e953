package dev.upright.node;

import dev.upright.protocol.Message;

/** Where messages go out. Sending never blocks, and never tells whether a message arrived. */
@FunctionalInterface
public interface MessageSink {
  void send(Message message);
}
