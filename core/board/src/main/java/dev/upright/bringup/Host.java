package dev.upright.bringup;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * What {@link HostCheck} asks of the operating system. The defaults are this computer's answers.
 */
public interface Host {
  Host LOCAL = () -> Path.of("/");

  /** The folder that holds dev, proc and sys. */
  Path root();

  default boolean mayUse(Path file) {
    return Files.isWritable(file);
  }

  /** Runs iw, and returns what it printed if it succeeded. */
  default Optional<String> iw(String... arguments) {
    // Not on an ordinary user's PATH.
    ProcessBuilder builder = new ProcessBuilder(root().resolve("usr/sbin/iw").toString());
    builder.command().addAll(List.of(arguments));
    try {
      Process iw = builder.redirectErrorStream(true).start();
      if (!iw.waitFor(5, TimeUnit.SECONDS) || iw.exitValue() != 0) {
        iw.destroy();
        return Optional.empty();
      }
      return Optional.of(new String(iw.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }
}
