package dev.upright.ioboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.upright.ioboard.SimulatedUno.Pins;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Flashing, against the machine code of the bootloaders that Arduinos are sold with. */
class BootloaderTest {
  @TempDir Path folder;

  /** A board whose program is an endless loop. */
  private SimulatedUno fresh(Path... bootloader) throws Exception {
    Path idle = Files.write(folder.resolve("idle.bin"), new byte[] {(byte) 0xFF, (byte) 0xCF});
    return new SimulatedUno(
        Stream.concat(Stream.of(idle), Stream.of(bootloader)).toArray(Path[]::new));
  }

  private static Path bootloader(boolean old) throws Exception {
    return old ? AvrTools.oldBootloader() : AvrTools.optiboot("atmega328p");
  }

  private static void flash(SerialLine.Opener opener) throws Exception {
    Bootloader.flash(SimulatedUno.PORT, opener, Files.readAllBytes(AvrTools.image()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFlashedBoardRunsTheSketchAfterAResetAndNeverDroveAPin(boolean old) throws Exception {
    try (SimulatedUno uno = fresh(bootloader(old))) {
      flash(uno::open);
      uno.pressReset();
      IoBoard board = IoBoard.connect(new PortSettings(SimulatedUno.PORT), uno::open);
      uno.turn(0, 123, 10_000_000);
      uno.run(10_000_000);
      assertThat(board.read(0).count(0)).isEqualTo(123);
      assertThat(uno.pinsSince(0)).allMatch(Pins::isOff);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theOutputStaysOffWhenTheWatchdogResetsIntoABootloader(boolean old) throws Exception {
    try (SimulatedUno uno = new SimulatedUno(AvrTools.image(), bootloader(old))) {
      IoBoard board = IoBoard.connect(new PortSettings(SimulatedUno.PORT), uno::open);
      board.tell(BoardRequest.ENABLE, 0, 50);
      board.tell(BoardRequest.DRIVE, 0, 20_000);
      uno.run(2_000_000);
      assertThat(uno.pins().isOff()).isFalse();
      uno.hang(false);
      long hung = uno.now();
      uno.run(500_000_000);
      assertThat(uno.pinsSince(hung + 17_000_000)).allMatch(Pins::isOff);
    }
  }

  @Test
  void aFlashingThatBreaksOffSaysSoAndCanBeRepeated() throws Exception {
    try (SimulatedUno uno = fresh(bootloader(false))) {
      assertThatThrownBy(() -> flash(spoiling(uno, 10, page -> page[0] = 0)))
          .hasMessageContainingAll("stopped answering", "flash again");
      assertThatThrownBy(() -> flash(spoiling(uno, 3, page -> page[20] ^= 1)))
          .hasMessageContaining("does not read back as it was written, at address 256");
      flash(uno::open);
    }
  }

  @Test
  void anotherChipIsRefusedBeforeAnythingIsWritten() throws Exception {
    try (SimulatedUno uno = fresh(AvrTools.optiboot("atmega168"))) {
      assertThatThrownBy(() -> flash(uno::open))
          .hasMessageContainingAll("no ATmega328P", "1e9406", "nothing was written");
    }
  }

  @Test
  void aBoardWithNoBootloaderIsNamed() throws Exception {
    try (SimulatedUno uno = SimulatedUno.withSketch()) {
      assertThatThrownBy(() -> flash(uno::open))
          .hasMessageStartingWith("no bootloader answers on " + SimulatedUno.PORT);
    }
  }

  /** A line that damages the command that writes one page, counted from 1. */
  private static SerialLine.Opener spoiling(SimulatedUno uno, int page, Consumer<byte[]> damage) {
    AtomicInteger pages = new AtomicInteger();
    return port ->
        new ForwardingLine(uno.open(port)) {
          @Override
          public void write(byte[] bytes, int length) throws PortException {
            if (length > 128 && pages.incrementAndGet() == page) {
              damage.accept(bytes);
            }
            super.write(bytes, length);
          }
        };
  }
}
