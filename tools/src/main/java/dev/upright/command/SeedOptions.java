package dev.upright.command;

import dev.upright.testbed.Seeds;
import picocli.CommandLine.Option;

/** The seeds of a command that makes many runs. */
final class SeedOptions {
  @Option(
      names = "--seeds",
      paramLabel = "LIST",
      description = "The seeds to run, such as 11-30 or 1,4,7. The default is ${DEFAULT-VALUE}.")
  private String seeds = Seeds.DEFAULT.toString();

  Seeds seeds() {
    return Seeds.parse(seeds);
  }
}
