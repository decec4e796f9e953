package dev.upright.node;

import dev.upright.protocol.Message;
import java.util.function.Consumer;

/** Where messages go in. */
public interface MessageListener {
  /** Says that the link is up, for the first time or again. Messages may have been missed. */
  void connected(long now);

  void receive(long now, Message message);

  /** Returns this inbox, with a listener that sees each message on its way in. */
  default MessageListener overheardBy(Consumer<Message> listener) {
    MessageListener receiver = this;
    return new MessageListener() {
      @Override
      public void connected(long now) {
        receiver.connected(now);
      }

      @Override
      public void receive(long now, Message message) {
        listener.accept(message);
        receiver.receive(now, message);
      }
    };
  }
}
