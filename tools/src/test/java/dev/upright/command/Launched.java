package dev.upright.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs other programs, for which {@link #SCRIPT} starts {@code upright} from the classes under
 * test.
 */
public final class Launched {
  public static final Path SCRIPT =
      Path.of("../packaging/archive/bin/upright").toAbsolutePath().normalize();

  private static final Duration PATIENCE = Duration.ofMinutes(15);

  /** The log holds both stdout and stderr. */
  public record Outcome(int status, String log) {}

  private Launched() {}

  public static Outcome run(Path folder, Object... command)
      throws IOException, InterruptedException {
    return runUntil(null, folder, command);
  }

  /** Ends the program as Ctrl-C would once it has printed some text, unless that is null. */
  public static Outcome runUntil(@Nullable String printed, Path folder, Object... command)
      throws IOException, InterruptedException {
    Path log = Files.createTempFile("upright", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("UPRIGHT_BUILD", System.getProperty("java.class.path"));
    builder.environment().put("UPRIGHT_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    builder.environment().put("UPRIGHT", SCRIPT.toString());
    try {
      Process process = builder.start();
      try {
        Instant limit = Instant.now().plus(PATIENCE);
        while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
          assertThat(Instant.now()).as("it ended in time").isBefore(limit);
          if (printed != null && Files.readString(log).contains(printed)) {
            process.destroy();
          }
        }
        return new Outcome(process.exitValue(), Files.readString(log));
      } finally {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
    } finally {
      Files.delete(log);
    }
  }
}
