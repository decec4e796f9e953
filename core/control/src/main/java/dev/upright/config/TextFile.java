package dev.upright.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a text file however an editor, a shell or a spreadsheet saved it. */
public final class TextFile {
  private TextFile() {}

  /** Returns the text with no byte-order mark and with {@code \n} as its only line ending. */
  public static String read(Path file, int maxMebibytes) {
    int limit = maxMebibytes << 20;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(limit + 1);
      if (bytes.length > limit) {
        throw new BadInputException(file + ": larger than the limit of " + maxMebibytes + " MiB");
      }
      String text = decode(bytes).replace("\r\n", "\n").replace('\r', '\n');
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + ": no such file", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(file + ": no permission to read it", e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + e.getMessage(), e);
    }
  }

  private static String decode(byte[] bytes) {
    if (bytes.length >= 2) {
      int start = (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
      if (start == 0xFEFF || start == 0xFFFE) {
        return new String(bytes, UTF_16);
      }
      if (bytes[0] == 0 || bytes[1] == 0) {
        return new String(bytes, bytes[0] == 0 ? UTF_16BE : UTF_16LE);
      }
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      // A legacy code page. Keys and numbers are ASCII in all of them, so no value can be misread.
      return new String(bytes, ISO_8859_1).replaceAll("[\\x80-\\x9F]", "\uFFFD");
    }
  }
}
