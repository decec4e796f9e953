package dev.upright.ioboard;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A private temporary folder, which is deleted with all that it holds. */
final class ScratchFolder implements AutoCloseable {
  private final Path path = Files.createTempDirectory("upright-");

  ScratchFolder() throws IOException {}

  Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(path)) {
      // Windows keeps a library that is loaded, which does no harm.
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    }
  }
}
