package dev.upright.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/experiments.md, with the very commands that it shows. */
class ExperimentsPageTest {
  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "the page's commands are for sh")
  void thePageGoesFromAnIdeaToAFigureWithIntervals(@TempDir Path folder) throws Exception {
    String script =
        Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("../docs/experiments.md")))
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining());
    Files.createSymbolicLink(folder.resolve("upright"), Launched.SCRIPT);

    Launched.Outcome outcome = Launched.run(folder, "sh", "-ec", script);

    assertThat(outcome.status()).as(outcome.log()).isZero();
    assertThat(outcome.log()).contains("30 runs were done before, and 30 remain");
    assertThat(folder.resolve("idea/report-figure-1-lqr-cost-per-plant-and-slot.svg"))
        .content()
        .contains(">value<", "95% intervals, seeds 1-10");
    assertThat(Files.readAllLines(folder.resolve("parts/runs.csv"))).hasSize(9);
    assertThat(folder.resolve("parts/report.html")).content().doesNotContain("Incomplete");
  }
}
