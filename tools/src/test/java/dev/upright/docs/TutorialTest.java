package dev.upright.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "the page's commands are for sh")
class TutorialTest {
  @Test
  void itGoesFromTheDemoToAFigure(@TempDir Path folder) throws Exception {
    String printed = ManualPage.named("tutorial.md").follow(folder);

    assertThat(printed)
        .contains("Held 16 of 16", "p3 fell at", "Held 15 of 16")
        .containsPattern("Held [0-3] of 16 plants with round-robin and hold");
    assertThat(folder.resolve("report/report.html")).content().contains("An outage or a stall");
    assertThat(folder.resolve("losses/report-figure-5-plants-held.svg"))
        .content()
        .contains(">value<", "95% intervals");
  }
}
