package dev.upright.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.upright.command.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of the manual, in Markdown. */
record ManualPage(Path file, String text) {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  private static final Pattern BLOCK =
      Pattern.compile("^ *```(\\w*)\n(.*?)^ *```$", Pattern.DOTALL | Pattern.MULTILINE);

  /** A fenced block of code. */
  record Block(String language, String code) {}

  static ManualPage read(Path file) throws IOException {
    return new ManualPage(file, Files.readString(file));
  }

  static ManualPage named(String name) throws IOException {
    return read(ROOT.resolve("docs").resolve(name));
  }

  /** Returns the README, and then the pages under docs. */
  static List<ManualPage> all() throws IOException {
    List<ManualPage> pages = new ArrayList<>(List.of(read(ROOT.resolve("README.md"))));
    try (Stream<Path> files = Files.list(ROOT.resolve("docs"))) {
      for (Path file : files.filter(f -> f.toString().endsWith(".md")).sorted().toList()) {
        pages.add(read(file));
      }
    }
    return pages;
  }

  List<Block> blocks() {
    return BLOCK.matcher(text).results().map(b -> new Block(b.group(1), b.group(2))).toList();
  }

  /** Returns what stands between backticks in its prose. */
  List<String> codeSpans() {
    return inProse("`([^`]+)`").map(span -> span.replace('\n', ' ')).toList();
  }

  List<String> linkTargets() {
    return inProse("\\]\\(([^)\\s]+)\\)").toList();
  }

  /** Returns the anchors of its headings, as GitHub makes them. */
  List<String> anchors() {
    return inProse("(?m)^#+ (.+)$")
        .map(heading -> heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d _-]", ""))
        .map(heading -> heading.replace(' ', '-'))
        .toList();
  }

  private Stream<String> inProse(String pattern) {
    String prose = BLOCK.matcher(text).replaceAll("");
    return Pattern.compile(pattern).matcher(prose).results().map(found -> found.group(1));
  }

  /**
   * Runs its {@code sh} blocks in a folder as a reader would, and returns all that they print. Each
   * must succeed, and print the lines of the {@code text} block after it, but for their figures.
   */
  String follow(Path folder) throws IOException, InterruptedException {
    Files.createSymbolicLink(folder.resolve("upright"), Launched.SCRIPT);
    StringBuilder all = new StringBuilder();
    String printed = "";
    for (Block block : blocks()) {
      if (block.language().equals("sh")) {
        Launched.Outcome outcome =
            block.code().contains("# until Ctrl-C")
                ? Launched.runUntil("dashboard is at", folder, "sh", "-c", "exec " + block.code())
                : Launched.run(folder, "sh", "-ec", block.code());
        assertThat(outcome.status()).as("%s%s", block.code(), outcome.log()).isZero();
        printed = outcome.log();
        all.append(printed);
      } else if (block.language().equals("text")) {
        assertThat(withoutFigures(printed)).containsSubsequence(withoutFigures(block.code()));
      }
    }
    return all.toString();
  }

  private static List<String> withoutFigures(String output) {
    return output
        .lines()
        .map(line -> line.replaceAll("\\d[\\d.]*", "0").replaceAll(" +", " ").strip())
        .toList();
  }

  @Override
  public String toString() {
    return ROOT.relativize(file).toString();
  }
}
