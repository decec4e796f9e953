package dev.upright.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.upright.config.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.GZIPInputStream;

/**
 * A text that can be read as often as needed, a line at a time, so that its size costs no memory. A
 * file may be in UTF-8, UTF-16 or a legacy code page, and may be gzipped.
 */
public final class TextSource {
  public static final int MAX_MEBIBYTES = 256;

  static final long MAX_BYTES = (long) MAX_MEBIBYTES << 20;

  private static final int SAMPLE_BYTES = 1 << 16;

  @FunctionalInterface
  private interface Opener {
    Reader open() throws IOException;
  }

  private final String name;
  private final Opener opener;

  private TextSource(String name, Opener opener) {
    this.name = name;
    this.opener = opener;
  }

  /** Returns a text that messages will call {@code name}. */
  public static TextSource of(String name, String text) {
    return new TextSource(name, () -> new StringReader(text));
  }

  /**
   * Returns the text of a file or a pipe.
   *
   * @throws BadInputException if the file cannot be read, or is larger than the limit
   */
  public static TextSource of(Path file) {
    try {
      Path stored = Files.isRegularFile(file) ? file : copyOfPipe(file);
      if (Files.size(stored) > MAX_BYTES) {
        throw tooLarge(file.toString());
      }
      Charset charset;
      try (InputStream in = bytes(stored)) {
        charset = charsetOf(in.readNBytes(SAMPLE_BYTES));
      }
      return new TextSource(file.toString(), () -> new InputStreamReader(bytes(stored), charset));
    } catch (IOException e) {
      throw unreadable(file.toString(), e);
    }
  }

  private static Path copyOfPipe(Path pipe) throws IOException {
    try (InputStream in = Files.newInputStream(pipe)) {
      Path copy = Files.createTempFile("upright-", ".txt");
      copy.toFile().deleteOnExit();
      try (FileChannel out = FileChannel.open(copy, StandardOpenOption.WRITE)) {
        out.transferFrom(Channels.newChannel(in), 0, MAX_BYTES + 1);
      }
      return copy;
    }
  }

  private static InputStream bytes(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file), SAMPLE_BYTES);
    try {
      in.mark(2);
      boolean gzipped = (in.read() | in.read() << 8) == GZIPInputStream.GZIP_MAGIC;
      in.reset();
      return gzipped ? new GZIPInputStream(in, SAMPLE_BYTES) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Numbers and separators are ASCII in every legacy code page, so any one of them will do. */
  private static Charset charsetOf(byte[] start) {
    if (start.length >= 2) {
      int mark = (start[0] & 0xFF) << 8 | (start[1] & 0xFF);
      if (mark == 0xFEFF || mark == 0xFFFE) {
        return UTF_16;
      }
      if (start[0] == 0 || start[1] == 0) {
        return start[0] == 0 ? UTF_16BE : UTF_16LE;
      }
    }
    CharBuffer decoded = CharBuffer.allocate(start.length);
    return UTF_8.newDecoder().decode(ByteBuffer.wrap(start), decoded, false).isError()
        ? ISO_8859_1
        : UTF_8;
  }

  public String name() {
    return name;
  }

  /** Starts at the first line. The caller closes what it gets. */
  public Lines lines() {
    return new Lines(name, reader());
  }

  Reader reader() {
    try {
      return opener.open();
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Returns an exception that names this text and one of its lines. */
  public BadInputException error(int line, String message) {
    return new BadInputException("%s, line %d: %s".formatted(name, line, message));
  }

  static BadInputException tooLarge(String name) {
    return new BadInputException(name + ": larger than the limit of " + MAX_MEBIBYTES + " MiB");
  }

  static BadInputException unreadable(String name, IOException e) {
    String cause =
        e instanceof NoSuchFileException
            ? "no such file"
            : e instanceof AccessDeniedException
                ? "no permission to read it"
                : "cannot be read: " + e.getMessage();
    return new BadInputException(name + ": " + cause, e);
  }
}
