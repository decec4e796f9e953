package dev.upright.recording;

import dev.upright.config.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the logs of a recording. */
public final class Logs {
  private static final Pattern NAME = Pattern.compile("[^.].*-\\d+\\.jsonl(\\.gz)?");

  /** Reaches the folder of each machine, where they were copied whole. */
  private static final int DEPTH = 2;

  private Logs() {}

  /**
   * Returns the logs in a folder and in its own folders, hidden ones aside, by name. A file stands
   * for itself.
   */
  public static List<Path> find(Path folder) {
    if (Files.isRegularFile(folder)) {
      return List.of(folder);
    }
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(folder + ": no such folder; expected one that --out wrote");
    }
    try (Stream<Path> files = Files.walk(folder.resolve("."), DEPTH)) {
      return files
          .filter(file -> NAME.matcher(String.valueOf(file.getFileName())).matches())
          .filter(Files::isRegularFile)
          .map(folder.resolve(".")::relativize)
          .filter(file -> !file.toString().startsWith("."))
          .map(folder::resolve)
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(folder + ": cannot be read (" + e + ")", e);
    }
  }
}
