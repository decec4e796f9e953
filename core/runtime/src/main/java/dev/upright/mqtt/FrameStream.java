package dev.upright.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Buffers the bytes from a broker, and can defuse the next MQTT frame before Paho reads it.
 *
 * <p>Paho's receiver dies on a legal topic with, say, an emoji in it. If that message is retained,
 * it would end every connection that subscribes to it.
 */
final class FrameStream extends BufferedInputStream {
  private static final int PUBLISH = 3;
  private static final int LONGEST_HEADER = 1 + 4 + 2 + 65_535;

  FrameStream(InputStream source) {
    super(source);
  }

  /**
   * Waits for the next frame. If no {@link Packet} can have its topic, overwrites the topic with
   * characters that Paho accepts and a packet still does not.
   */
  void defuseNextFrame() throws IOException {
    mark(LONGEST_HEADER + 1);
    if (read() >> 4 == PUBLISH) {
      // The frame's length takes up to four bytes, each but the last with its top bit set.
      int lengthBytes = 1;
      while (read() >= 0x80 && lengthBytes < 4) {
        lengthBytes++;
      }
      int high = read();
      int length = high << 8 | read();
      byte[] topic = readNBytes(Math.max(0, length));
      if (!Packet.isTopic(new String(topic, UTF_8))) {
        Arrays.fill(buf, pos - topic.length, pos, (byte) '#');
      }
    }
    reset();
    mark(0);
  }
}
