package dev.upright.ioboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.upright.ioboard.BoardFinder.Candidate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it needs symbolic links")
class BoardFinderTest {
  @TempDir Path dev;

  @Test
  void arduinosAndTheirClonesAreFoundUnderTheirStableNames() throws IOException {
    Path byId = Files.createDirectories(dev.resolve("serial/by-id"));
    Path uno = Files.createSymbolicLink(byId.resolve("usb-Arduino_Uno"), Path.of("../../ttyACM1"));
    Map<Path, Integer> vendors =
        Map.of(
            dev.resolve("ttyAMA0"), -1,
            dev.resolve("ttyACM0"), 0x1546,
            dev.resolve("ttyACM1"), 0x2341,
            dev.resolve("ttyUSB0"), 0x1A86);
    List<Candidate> found = BoardFinder.among(vendors, byId);
    assertThat(found).extracting(Candidate::port).containsExactly(uno, dev.resolve("ttyUSB0"));
    assertThat(BoardFinder.advice(found))
        .isEqualTo("it may be on " + uno + " (an Arduino) or " + dev + "/ttyUSB0 (a WCH adapter)");
  }

  @Test
  void aComputerWithOnlyItsOwnPortsHasNone() {
    List<Candidate> found =
        BoardFinder.among(Map.of(dev.resolve("ttyS0"), -1), dev.resolve("none"));
    assertThat(BoardFinder.advice(found)).startsWith("no Arduino");
  }
}
