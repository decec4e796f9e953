package dev.upright.ioboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real serial library, on a pseudo-terminal. */
@EnabledOnOs(OS.LINUX)
class DeviceLineTest {
  @TempDir Path folder;

  private static IoBoard connect(Path port) throws PortException {
    return IoBoard.connect(new PortSettings(port, Duration.ofSeconds(60)), DeviceLine::shared);
  }

  @Test
  void theOriginOutlastsClosingThePortButAPulledCableIsNamed() throws Exception {
    try (SimulatedUno uno = SimulatedUno.withSketch();
        LiveUno ignored = new LiveUno(uno, 1, step -> {})) {
      Path link = Files.createSymbolicLink(folder.resolve("usb-Arduino"), uno.plugIntoPty(true));
      try (IoBoard board = connect(link)) {
        board.ask(BoardRequest.SET_ORIGIN, 0);
      }
      uno.turn(0, 321, 10_000_000);
      uno.run(20_000_000);
      try (IoBoard board = connect(link)) {
        assertThat(board.read(0).count(0)).isEqualTo(321);
        assertThat(board.report().hasOrigin(0)).isTrue();
        assertThat(leastAllocatedBy(board)).isZero();
        uno.unplug();
        assertThatThrownBy(() -> board.read(0))
            .hasMessage("the I/O board on " + link + " was unplugged; plug its cable in again");
      }
    }
  }

  private static long leastAllocatedBy(IoBoard board) throws PortException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    // The first rounds load classes.
    for (int round = 0; round < 5; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      board.tell(BoardRequest.DRIVE, 0, 0);
      board.read(0);
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    return least;
  }

  @Test
  void aPortThatIsMissingOrIsNoPortIsNamed() throws IOException {
    // The library alone would fall back on /dev/null.
    Path missing = folder.resolve("null");
    assertThatThrownBy(() -> connect(missing))
        .hasMessageStartingWith("there is no port " + missing + "; plug the I/O board in; ");
    for (Path other : List.of(folder, Files.createFile(folder.resolve("file")))) {
      assertThatThrownBy(() -> connect(other))
          .hasMessageStartingWith(other + " is not a serial port");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "13, permission denied, dialout",
    "16, another program, serial monitor",
    "5, errno 5, unplug"
  })
  void aRefusalToOpenNamesThePortAndTheCure(int errno, String problem, String cure) {
    PortException refusal = DeviceLine.refusal(Path.of("/dev/ttyACM7"), errno);
    assertThat(refusal.problem()).contains("/dev/ttyACM7", problem);
    assertThat(refusal.cure()).contains(cure);
  }

  @Test
  void theSharedFileIsClosedToOthersAndOneThatIsNotIsRefused() throws IOException {
    Path device = Files.createFile(folder.resolve("device"));
    Path file = folder.resolve("ring");
    RingFile.open(file, device, false).close();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-rw----");
    Path link = Files.createSymbolicLink(folder.resolve("link"), file);
    assertThatThrownBy(() -> RingFile.open(link, device, false))
        .hasMessageContaining("sudo rm " + link);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-rw-rw-"));
    assertThatThrownBy(() -> RingFile.open(file, device, false))
        .hasMessageContaining("sudo rm " + file);
  }
}
