package dev.upright.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.upright.command.InProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamagedViewTest {
  @Test
  void aRecordingWithAChangedLineIsShownWithAWarning(@TempDir Path run) throws Exception {
    InProcess.json("simulate", "lab", "--plants", 1, "--duration", 0.5, "--out", run);
    Path log = run.resolve("cell-1.jsonl");
    Files.writeString(
        log, Files.readString(log).replace("\"slot\":20,\"late\":0", "\"slot\":20,\"late\":1"));

    try (Served served = Served.start("view", run)) {
      JsonNode frame = served.awaitFrame(seen -> !seen.at("/status/loading").asBoolean(true));

      assertThat(frame.at("/status/problem").asText()).contains("cell-1.jsonl is damaged");
      assertThat(frame.get("warnings").toString()).contains("damaged");
    }
  }
}
