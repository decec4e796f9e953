package dev.upright.recording;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Gives all that can be read of a gzip file, which may be unfinished or corrupt, and then ends. */
final class GzipPrefixStream extends InputStream {
  private final InputStream compressed;
  private @Nullable InputStream plain;
  private @Nullable String corruption;

  GzipPrefixStream(InputStream compressed) {
    this.compressed = compressed;
  }

  /** Returns why the data ended early, or null if they were whole or merely cut off. */
  @Nullable String corruption() {
    return corruption;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      if (plain == null) {
        plain = new GZIPInputStream(compressed);
      }
      return plain.read(into, offset, length);
    } catch (EOFException | ZipException e) {
      corruption = e instanceof ZipException ? e.getMessage() : null;
      plain = InputStream.nullInputStream();
      return -1;
    }
  }
}
