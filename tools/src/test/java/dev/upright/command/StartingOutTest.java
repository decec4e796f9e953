package dev.upright.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.upright.cli.Program;
import dev.upright.scenario.Scenario;
import dev.upright.testbed.Simulation;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** What a newcomer meets first: init, the schema, completion and the launcher. */
class StartingOutTest {
  @TempDir Path folder;

  private static String upright(int status, String... arguments) {
    StringWriter text = new StringWriter();
    PrintWriter writer = new PrintWriter(text, true);
    assertThat(Program.of(new Upright()).setOut(writer).setErr(writer).execute(arguments))
        .as("%s", text)
        .isEqualTo(status);
    return text.toString();
  }

  private static String output(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.redirectErrorStream(true).start();
    String text = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(text).isZero();
    return text;
  }

  @Test
  void theStarterScenarioHoldsEvenWithItsExamplesSwitchedOn() throws IOException {
    Path file = folder.resolve("new/mine.yaml");
    upright(0, "init", file.toString());
    assertThat(Simulation.of(Scenario.load(file.toString())).holds()).isTrue();
    assertThat(file.resolveSibling("scenario.schema.json")).hasContent(upright(0, "schema"));

    Files.writeString(file, Files.readString(file).replaceAll("# (truth:|events:|  - \\{)", "$1"));
    Scenario fuller = Scenario.load(file.toString());
    assertThat(fuller.events()).hasSize(3);
    assertThat(Simulation.of(fuller).holds()).isTrue();
  }

  @Test
  void aCommandThatIsLoadedAloneIsTheSameAsAmongTheOthers() {
    Program.of(new Upright())
        .getSubcommands()
        .forEach(
            (name, among) -> {
              var alone = Program.of(Upright.neededFor(name)).getSubcommands().get(name);
              assertSame(alone, among);
            });
    assertThat(Program.of(Upright.neededFor("simulate")).getSubcommands()).hasSize(1);
    assertThat(Program.of(Upright.neededFor("simulate")).isExpandAtFiles()).isFalse();
    assertThat(Program.of(Upright.neededFor("help")).getSubcommands()).containsKey("simulate");
  }

  private static void assertSame(CommandLine alone, CommandLine among) {
    assertThat(alone.getUsageMessage()).isEqualTo(among.getUsageMessage());

    among
        .getSubcommands()
        .forEach((name, inner) -> assertSame(alone.getSubcommands().get(name), inner));
  }

  @Test
  void initOverwritesNothing() throws IOException {
    Path file = Files.writeString(folder.resolve("mine.yaml"), "my work");
    Path schema = Files.writeString(folder.resolve("scenario.schema.json"), "my schema");
    assertThat(upright(2, "init", file.toString())).contains("exists already");
    assertThat(upright(2, "init", file.resolve("under.yaml").toString())).contains("is in the way");
    upright(0, "init", folder.resolve("other.yaml").toString());
    assertThat(file).hasContent("my work");
    assertThat(schema).hasContent("my schema");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void bashCompletesCommandsScenariosAndMethods() throws Exception {
    Path script = Files.writeString(folder.resolve("completion"), upright(0, "completion"));
    String press =
        "source \"$0\"; COMP_LINE=$1; COMP_WORDS=($1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
            + " _complete_upright 2>/dev/null; echo ${COMPREPLY[@]}";
    for (var typed :
        Map.of(
                "upright simu", "simulate",
                "upright run wi", "wifi",
                "upright capacity lab --scheduler ro", "round-robin",
                "upright demo --predictor gp-d", "gp-dynamics gp-direct")
            .entrySet()) {
      assertThat(
              output(new ProcessBuilder("bash", "-c", press, script.toString(), typed.getKey()))
                  .strip())
          .isEqualTo(typed.getValue());
    }
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void theLauncherRunsThroughALinkWithTheUsersClassPathAndFlags() throws Exception {
    Path link =
        Files.createSymbolicLink(
            folder.resolve("my upright"),
            Path.of("../packaging/archive/bin/upright").toAbsolutePath());
    ProcessBuilder command =
        new ProcessBuilder(List.of(link.toString(), "--version")).directory(folder.toFile());
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().put("UPRIGHT_CLASSPATH", System.getProperty("java.class.path"));
    command.environment().put("UPRIGHT_JAVA_OPTS", "-XX:+PrintCommandLineFlags -Xmx200m");
    assertThat(output(command)).contains("UseSerialGC", "MaxHeapSize=209715200", "Upright ");
  }
}
