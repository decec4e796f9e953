package dev.upright.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/extending.md, with the very files that it shows. */
class ExtendingTest {
  private static final String CLASS_PATH = System.getProperty("java.class.path");
  private static final Pattern FILE =
      Pattern.compile("\n`([^`\n]+)`\n\n```\\w+\n(.*?)```", Pattern.DOTALL);

  @Test
  void aSchedulerAndAPredictorFromAUsersJarHoldPlants(@TempDir Path folder) throws Exception {
    Path jar = build(folder);
    Path summary = folder.resolve("summary.json");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                CLASS_PATH + File.pathSeparator + jar,
                Upright.class.getName()));
    command.addAll(
        List.of(
            "simulate lab --plants 3 --scheduler leaning --predictor decay --set leaning.weight=20 --json"
                .split(" ")));
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(summary.toFile())
            .redirectError(folder.resolve("log").toFile())
            .start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.exitValue()).as(Files.readString(folder.resolve("log"))).isZero();
    JsonNode result = new ObjectMapper().readTree(summary.toFile());
    assertThat(result.path("scheduler").asText()).isEqualTo("leaning");
    assertThat(result.path("predictor").asText()).isEqualTo("decay");
    assertThat(result.path("held").asBoolean()).isTrue();
  }

  private static Path build(Path folder) throws IOException {
    Path mine = folder.resolve("mine");
    Files.createDirectories(mine.resolve("META-INF/services"));
    List<String> javac = new ArrayList<>(List.of("-proc:none", "-cp", CLASS_PATH));
    Matcher file = FILE.matcher(Files.readString(Path.of("../docs/extending.md")));
    while (file.find()) {
      Path written = Files.writeString(mine.resolve(file.group(1)), file.group(2));
      if (file.group(1).endsWith(".java")) {
        javac.add(written.toString());
      }
    }
    run("javac", javac.toArray(String[]::new));
    Path jar = folder.resolve("mine.jar");
    run("jar", "cf", jar.toString(), "-C", mine.toString(), ".");
    return jar;
  }

  private static void run(String tool, String... arguments) {
    assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
        .as(tool)
        .isZero();
  }
}
