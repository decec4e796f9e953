package dev.upright.command;

import dev.upright.config.Setting;
import dev.upright.scenario.Scenario;
import picocli.CommandLine.Option;

/** The bound of a search for the most plants that are held. */
final class SearchOptions {
  @Option(
      names = "--max",
      paramLabel = "N",
      description = "Search no further than this. The default is ${DEFAULT-VALUE}.")
  private int most = 256;

  int most() {
    return Setting.of("--max", most).integer(1, Scenario.MAX_PLANTS);
  }
}
