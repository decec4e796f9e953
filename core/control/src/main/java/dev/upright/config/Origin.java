package dev.upright.config;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a setting stands. Line 0 means that the source has no lines. */
record Origin(String source, @Nullable Path file, int line, String path) {
  Origin key(String key) {
    String shown = Spelling.excerpt(key);
    return new Origin(source, file, line, path.isEmpty() ? shown : path + "." + shown);
  }

  Origin item(int index) {
    return new Origin(source, file, line, path + "[" + index + "]");
  }

  Origin onLine(int number) {
    return line == 0 ? this : new Origin(source, file, number, path);
  }

  @Override
  public String toString() {
    return source + (line > 0 ? ":" + line : "") + (path.isEmpty() ? "" : ": " + path);
  }
}
