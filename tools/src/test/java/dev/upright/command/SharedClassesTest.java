package dev.upright.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** The launcher's class data sharing may save time, and must never change what a command prints. */
@EnabledOnOs({OS.LINUX, OS.MAC})
class SharedClassesTest {
  private static final String[] SIMULATE = {"simulate", "lab", "--plants", "2", "--json"};

  @TempDir Path folder;

  /** Packs the classes under test into jars, as the archive has them. */
  private Path lib() throws IOException {
    Path lib = Files.createDirectory(folder.resolve("the lib"));
    int count = 0;
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (Path.of(entry).endsWith("classes")) {
        String jar = lib.resolve("upright-" + count++ + ".jar").toString();
        ToolProvider.findFirst("jar")
            .orElseThrow()
            .run(System.out, System.err, "-c0f", jar, "-C", entry, ".");
      } else if (entry.endsWith(".jar")) {
        Files.createSymbolicLink(lib.resolve(count++ + ".jar"), Path.of(entry).toAbsolutePath());
      }
    }
    return lib;
  }

  private Process start(Path lib, Path cache, Map<String, String> variables) throws IOException {
    ProcessBuilder command = new ProcessBuilder(Launched.SCRIPT.toString());
    command.command().addAll(List.of(SIMULATE));
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().put("UPRIGHT_LIB", lib.toString());
    command.environment().put("UPRIGHT_CACHE", cache.toString());
    command.environment().putAll(variables);
    return command.redirectErrorStream(true).start();
  }

  private static String output(Process process) throws IOException, InterruptedException {
    String text = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(text).isZero();
    return text;
  }

  private static List<Path> files(Path cache) throws IOException {
    try (Stream<Path> files = Files.list(cache)) {
      return files.toList();
    }
  }

  @Test
  void theOutputIsTheSameWhateverBecomesOfTheSharedFile() throws Exception {
    Path lib = lib();
    Path unwritable = Files.createFile(folder.resolve("a file")).resolve("cache");
    String unshared = output(start(lib, unwritable, Map.of()));
    assertThat(unshared).startsWith("{").contains("plants_held");

    Path cache = folder.resolve("the cache");
    for (Process atOnce : List.of(start(lib, cache, Map.of()), start(lib, cache, Map.of()))) {
      assertThat(output(atOnce)).isEqualTo(unshared);
    }
    assertThat(files(cache)).hasSize(1);

    // With -Xshare:on, the JVM ends unless it can use the file.
    Path log = folder.resolve("classes.log");
    String flags = "-Xshare:on -Xlog:class+load:" + log;
    Map<String, String> plugIn =
        Map.of("UPRIGHT_CLASSPATH", folder.toString(), "UPRIGHT_JAVA_OPTS", flags);
    assertThat(output(start(lib, cache, plugIn))).isEqualTo(unshared);
    // Java 17 shares no class whose real path has a space, as ours have here.
    assertThat(log)
        .content()
        .contains(CommandLine.class.getName() + " source: shared objects file");

    // Too slight a change for the launcher to see, but the JVM refuses the file.
    Path jar = lib.resolve("upright-0.jar");
    long seconds = Files.getLastModifiedTime(jar).toMillis() / 1000;
    Files.setLastModifiedTime(jar, FileTime.fromMillis(1000 * (seconds ^ 1)));
    assertThat(output(start(lib, cache, Map.of()))).isEqualTo(unshared);

    Path shared = files(cache).get(0);
    Files.delete(shared);
    Files.writeString(shared, "damaged");
    assertThat(output(start(lib, cache, Map.of()))).isEqualTo(unshared);
  }
}
