package dev.upright.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "the page's commands are for sh")
class ExperimentsPageTest {
  @Test
  void thePageGoesFromAnIdeaToAFigureWithIntervals(@TempDir Path folder) throws Exception {
    String printed = ManualPage.named("experiments.md").follow(folder);

    assertThat(printed).contains("30 runs were done before, and 30 remain");
    assertThat(folder.resolve("idea/report-figure-1-lqr-cost-per-plant-and-slot.svg"))
        .content()
        .contains(">value<", "95% intervals, seeds 1-10");
    assertThat(Files.readAllLines(folder.resolve("parts/runs.csv"))).hasSize(9);
    assertThat(folder.resolve("parts/report.html")).content().doesNotContain("Incomplete");
  }
}
