package dev.upright.ioboard;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * Writes a program through an Arduino's bootloader, which speaks a part of STK500 version 1
 * (Atmel's note AVR061). The bootloader itself is never written, so a flashing that fails can be
 * repeated.
 */
public final class Bootloader {
  /** Optiboot's rate, then that of the older Nanos; and both again, in case of a lost byte. */
  private static final List<Integer> RATES = List.of(115_200, 57_600, 115_200, 57_600);

  /** A bootloader listens from 65 ms after the reset, for about a second. */
  private static final long START_NANOS = 250_000_000;

  private static final long ANSWER_NANOS = 700_000_000;
  private static final int PAGE = 128;
  private static final byte[] ATMEGA328P = {0x1E, (byte) 0x95, 0x0F};

  private static final byte GET_SYNC = 0x30;
  private static final byte ENTER_PROGRAMMING = 0x50;
  private static final byte LEAVE_PROGRAMMING = 0x51;
  private static final byte LOAD_ADDRESS = 0x55;
  private static final byte PROGRAM_PAGE = 0x64;
  private static final byte READ_PAGE = 0x74;
  private static final byte READ_SIGNATURE = 0x75;
  private static final byte END_OF_PACKET = 0x20;
  private static final byte IN_SYNC = 0x14;
  private static final byte OK = 0x10;

  private final Path port;
  private final SerialLine line;
  private final byte[] buffer = new byte[2 * PAGE];

  private Bootloader(Path port, SerialLine line) {
    this.port = port;
    this.line = line;
  }

  /** Writes an image, reads it back, and waits until the sketch answers. */
  public static void flash(Path port, SerialLine.Opener opener, byte[] image) throws PortException {
    try (SerialLine line = opener.open(port)) {
      new Bootloader(port, line).program(image);
    }
    IoBoard.connect(new PortSettings(port, Duration.ofSeconds(1)), opener).close();
  }

  private void program(byte[] image) throws PortException {
    enter();
    byte[] signature = require(ATMEGA328P.length, READ_SIGNATURE);
    if (!Arrays.equals(signature, ATMEGA328P)) {
      throw new PortException(
          "the chip on "
              + port
              + " is no ATmega328P: its signature is "
              + HexFormat.of().formatHex(signature),
          "nothing was written; use an Arduino Uno R3 or a classic Nano");
    }
    require(0, ENTER_PROGRAMMING);
    for (int address = 0; address < image.length; address += PAGE) {
      byte[] page = Arrays.copyOfRange(image, address, address + PAGE);
      seek(address);
      require(0, pageCommand(PROGRAM_PAGE, page));
      seek(address);
      if (!Arrays.equals(page, require(PAGE, pageCommand(READ_PAGE, new byte[0])))) {
        throw brokenOff("does not read back as it was written, at address " + address);
      }
    }
    require(0, LEAVE_PROGRAMMING);
  }

  private void enter() throws PortException {
    for (int rate : RATES) {
      line.setBaud(rate);
      line.resetBoard();
      for (long start = line.now(); line.now() - start < START_NANOS; line.pause()) {
        // What the old sketch sent is dropped.
        line.read(buffer);
      }
      if (exchange(0, GET_SYNC).isPresent()) {
        return;
      }
    }
    throw new PortException(
        "no bootloader answers on " + port,
        "check that it is an Arduino Uno R3 or a classic Nano, with nothing wired to D0, D1 or RESET");
  }

  private void seek(int address) throws PortException {
    int word = address / 2;
    require(0, LOAD_ADDRESS, (byte) word, (byte) (word >> Byte.SIZE));
  }

  private static byte[] pageCommand(byte command, byte[] data) {
    return ByteBuffer.allocate(4 + data.length)
        .put(command)
        .putShort((short) PAGE)
        .put((byte) 'F')
        .put(data)
        .array();
  }

  private byte[] require(int length, byte... command) throws PortException {
    return exchange(length, command).orElseThrow(() -> brokenOff("stopped answering"));
  }

  /** Sends a command, and returns the data of its answer, if that has the expected length. */
  private Optional<byte[]> exchange(int length, byte... command) throws PortException {
    byte[] packet = Arrays.copyOf(command, command.length + 1);
    packet[command.length] = END_OF_PACKET;
    line.write(packet, packet.length);
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    long deadline = line.now() + ANSWER_NANOS;
    for (boolean late = false; answer.size() < length + 2 && !late; line.pause()) {
      late = line.now() > deadline;
      answer.write(buffer, 0, line.read(buffer));
    }
    byte[] bytes = answer.toByteArray();
    return bytes.length == length + 2 && bytes[0] == IN_SYNC && bytes[length + 1] == OK
        ? Optional.of(Arrays.copyOfRange(bytes, 1, length + 1))
        : Optional.empty();
  }

  private PortException brokenOff(String problem) {
    return new PortException(
        "the board on " + port + " " + problem,
        "keep the motor's supply off, check the cable, and flash again");
  }
}
