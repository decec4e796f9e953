package dev.upright.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.upright.command.Upright;
import dev.upright.station.BaseCommand;
import dev.upright.station.BaseProgram;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** Whatever the manual names must exist. */
class ReferencesTest {
  private static final CommandLine UPRIGHT = new CommandLine(new Upright());

  /** A program, and its arguments up to a pipe or a comment. After -u or -o it is a user's name. */
  private static final Pattern CALL =
      Pattern.compile(
          "(?:^|\\./|bin/|[ ('])(?<!-[uo] )upright(-sensor|-actuator|-base)? ([^|#)]+)");

  private static final Pattern FLAG = Pattern.compile("(?<![\\w-])--[a-z][a-z-]*");

  static List<ManualPage> pages() throws IOException {
    return ManualPage.all();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFileAndItsHeading(ManualPage page) throws IOException {
    List<String> broken = new ArrayList<>();
    for (String target : page.linkTargets()) {
      String[] parts = target.split("#", 2);
      Path file = parts[0].isEmpty() ? page.file() : page.file().resolveSibling(parts[0]);
      boolean found =
          Files.exists(file)
              && (parts.length == 1 || ManualPage.read(file).anchors().contains(parts[1]));
      if (!found && !target.startsWith("https://")) {
        broken.add(target);
      }
    }

    assertThat(broken).as("broken links in %s", page).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyCommandAndFlagExists(ManualPage page) {
    Stream<String> lines =
        page.blocks().stream()
            .filter(block -> List.of("sh", "").contains(block.language()))
            .flatMap(block -> block.code().replace("\\\n", " ").lines());

    assertThat(Stream.concat(lines, page.codeSpans().stream()).filter(code -> !isKnown(code)))
        .as("unknown commands or flags in %s", page)
        .isEmpty();
  }

  @Test
  void aWrongCommandOrFlagIsNoticed() {
    assertThat(
            List.of(
                "./upright simulat lab",
                "./upright simulate lab --vary plants=1,2",
                "sudo -u upright upright-sensor excite",
                "upright actuator run --plants 3",
                "sweep --chips",
                "--no-such-flag"))
        .noneMatch(ReferencesTest::isKnown);
  }

  @Test
  void theReadmeLinksToEveryPage() throws IOException {
    List<ManualPage> pages = pages();

    assertThat(pages.get(0).linkTargets())
        .map(target -> target.split("#")[0])
        .containsAll(
            pages.stream().skip(1).map(page -> "docs/" + page.file().getFileName()).toList());
  }

  @Test
  void everyCommandIsListed() throws IOException {
    assertThat(ManualPage.named("commands.md").codeSpans())
        .map(span -> span.split(" ")[0])
        .containsAll(
            UPRIGHT.getSubcommands().values().stream()
                .filter(command -> !command.getCommandSpec().usageMessage().hidden())
                .map(CommandLine::getCommandName)
                .filter(name -> !name.equals("help"))
                .toList());
  }

  /** Takes a whole call, a command with its flags, or flags alone. Any other code passes. */
  private static boolean isKnown(String code) {
    Matcher call = CALL.matcher(code);
    if (call.find()) {
      return accepts(program(call.group(1)), call.group(2));
    }
    String first = code.split(" ")[0];
    List<CommandLine> meant =
        commands(UPRIGHT)
            .filter(command -> first.startsWith("--") || first.equals(command.getCommandName()))
            .toList();
    return meant.isEmpty() || meant.stream().anyMatch(command -> hasFlags(command, code));
  }

  /** Returns {@code upright}, or the program of the package with this suffix. */
  private static CommandLine program(String suffix) {
    if (suffix == null) {
      return UPRIGHT;
    }
    return suffix.equals("-base")
        ? new CommandLine(new BaseProgram()).addSubcommand("run", new BaseCommand())
        : UPRIGHT.getSubcommands().get(suffix.substring(1));
  }

  private static boolean accepts(CommandLine command, String arguments) {
    String[] words = arguments.strip().split(" +", 2);
    Map<String, CommandLine> subcommands = command.getSubcommands();
    if (subcommands.isEmpty() || !words[0].matches("[a-z][a-z-]*")) {
      return hasFlags(command, arguments);
    }
    return subcommands.containsKey(words[0])
        && accepts(subcommands.get(words[0]), words.length > 1 ? words[1] : "");
  }

  private static boolean hasFlags(CommandLine command, String arguments) {
    return FLAG.matcher(arguments)
        .results()
        .allMatch(flag -> command.getCommandSpec().optionsMap().containsKey(flag.group()));
  }

  private static Stream<CommandLine> commands(CommandLine command) {
    return Stream.concat(
        Stream.of(command),
        command.getSubcommands().values().stream().flatMap(ReferencesTest::commands));
  }
}
