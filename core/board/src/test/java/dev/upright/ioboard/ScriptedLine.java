package dev.upright.ioboard;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;

/** A line on which the test plays the board. Its time passes only in a pause. */
final class ScriptedLine implements SerialLine {
  static final int CLIENT = 0x0201;

  final List<byte[]> written = new ArrayList<>();
  private final Queue<Byte> received = new ArrayDeque<>();
  long now;
  boolean closed;
  PortException failure;

  /** What the board does on a request's body. */
  Consumer<ByteBuffer> board = this::answer;

  /** The body of a report whose first count is the sequence number that it answers. */
  static byte[] report(int client, int sequence) {
    return ByteBuffer.allocate(BoardReport.LENGTH)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) 1)
        .putShort((short) client)
        .putShort((short) sequence)
        .putInt(0)
        .putInt(sequence)
        .array();
  }

  void answer(ByteBuffer request) {
    sendFrame(report(request.getShort(1), request.getShort(3)));
  }

  ScriptedLine announce() {
    return sendFrame(report(0, 0));
  }

  ScriptedLine sendFrame(byte[] body) {
    byte[] frame = new byte[SlipCodec.MAX_FRAME];
    return send(Arrays.copyOf(frame, new SlipCodec().encode(body, frame)));
  }

  ScriptedLine send(byte[] bytes) {
    for (byte value : bytes) {
      received.add(value);
    }
    return this;
  }

  @Override
  public int client() {
    return CLIENT;
  }

  @Override
  public int read(byte[] into) throws PortException {
    if (failure != null) {
      throw failure;
    }
    int count = Math.min(into.length, received.size());
    for (int i = 0; i < count; i++) {
      into[i] = received.remove();
    }
    return count;
  }

  @Override
  public void write(byte[] bytes, int length) {
    byte[] frame = Arrays.copyOf(bytes, length);
    written.add(frame);
    SlipCodec codec = new SlipCodec();
    for (byte value : frame) {
      Optional.ofNullable(codec.decode(value)).ifPresent(board);
    }
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public void pause() {
    now += 200_000;
  }

  @Override
  public void setBaud(int baud) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void resetBoard() {
    throw new UnsupportedOperationException();
  }

  @Override
  public void close() {
    closed = true;
  }
}
