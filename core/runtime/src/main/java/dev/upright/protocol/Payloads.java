package dev.upright.protocol;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.upright.config.BadInputException;
import dev.upright.config.Setting;
import dev.upright.control.DesignException;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Turns messages into JSON payloads and back, exactly. Any thread may call it. */
public final class Payloads {
  /**
   * The protocol's version. Receivers ignore keys that they do not know, so adding one keeps it.
   */
  public static final int VERSION = 1;

  private static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(20)
                          .maxNumberLength(100)
                          .build())
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  // Prints the same digits on every JVM, which Double.toString does not.
                  .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private Payloads() {}

  public static byte[] encode(Message message) {
    try {
      return JSON.writeValueAsBytes(MessageWriter.fields(message));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a payload's {@code run}, and leaves the rest of it unchecked. */
  public static long runOf(byte[] payload) throws MalformedMessageException {
    try {
      return JSON.readTree(payload).path("run").asLong();
    } catch (IOException e) {
      throw new MalformedMessageException("not valid JSON", e);
    }
  }

  public static Message decode(Topics.Address address, byte[] payload)
      throws MalformedMessageException {
    try {
      Setting fields = Setting.of(address.kind().topic(), JSON.readValue(payload, Object.class));
      return MessageReader.read(address, fields);
    } catch (IOException e) {
      throw new MalformedMessageException(address.kind().topic() + ": not valid JSON", e);
    } catch (BadInputException | DesignException | ArithmeticException e) {
      throw new MalformedMessageException(e.getMessage(), e);
    }
  }
}
