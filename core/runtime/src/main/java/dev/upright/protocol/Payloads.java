package dev.upright.protocol;

import dev.upright.config.BadInputException;
import dev.upright.config.Setting;
import dev.upright.control.DesignException;
import java.io.IOException;
import java.util.Map;

/** Turns messages into JSON payloads and back, exactly. Any thread may call it. */
public final class Payloads {
  /**
   * The protocol's version. Receivers ignore keys that they do not know, so adding one keeps it.
   */
  public static final int VERSION = 1;

  private Payloads() {}

  public static byte[] encode(Message message) {
    return PlainJson.write(MessageWriter.fields(message));
  }

  /** Returns a payload's {@code run}, and leaves the rest of it unchecked. */
  public static long runOf(byte[] payload) throws MalformedMessageException {
    try {
      return PlainJson.read(payload) instanceof Map<?, ?> fields
              && fields.get("run") instanceof Number run
          ? run.longValue()
          : 0;
    } catch (IOException e) {
      throw new MalformedMessageException("not valid JSON", e);
    }
  }

  public static Message decode(Topics.Address address, byte[] payload)
      throws MalformedMessageException {
    try {
      Setting fields = Setting.of(address.kind().topic(), PlainJson.read(payload));
      return MessageReader.read(address, fields);
    } catch (IOException e) {
      throw new MalformedMessageException(address.kind().topic() + ": not valid JSON", e);
    } catch (BadInputException | DesignException | ArithmeticException e) {
      throw new MalformedMessageException(e.getMessage(), e);
    }
  }
}
