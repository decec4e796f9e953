package dev.upright;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds public data sets, which are not part of the project. */
public final class PublicData {
  private PublicData() {}

  /** Returns the file, or skips the calling test if it is not there. */
  public static Path file(String name) {
    String folder = System.getProperty("upright.data", System.getenv("UPRIGHT_DATA"));
    assumeTrue(
        folder != null && Files.exists(Path.of(folder, name)),
        "set UPRIGHT_DATA to a folder that holds " + name);
    return Path.of(folder, name);
  }
}
