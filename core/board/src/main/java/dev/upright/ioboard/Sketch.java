package dev.upright.ioboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import org.tinylog.Logger;

/**
 * The board's program. The jar carries its source, and also its machine code if avr-gcc was there
 * when the jar was built. That image is named after a hash of the source, so it cannot be stale.
 */
public final class Sketch {
  private static final String COMPILER = "avr-g++";
  private static final String FOLDER = "sketch/";
  private static final String MAIN = "upright_io/upright_io.ino";

  static final List<String> SOURCES =
      List.of(
          "start.S",
          "zeroed-data.ld",
          MAIN,
          "upright_io/bridge.h",
          "upright_io/clock.h",
          "upright_io/encoders.h",
          "upright_io/frames.h",
          "upright_io/potentiometer.h",
          "upright_io/requests.h",
          "upright_io/uart.h");

  /** With -nostdlib, the image holds nothing of libgcc, avr-libc or the Arduino core. */
  private static final String ARGUMENTS =
      "-mmcu=atmega328p -DF_CPU=16000000UL -std=gnu++11 -O2 -fno-exceptions -fno-jump-tables"
          + " -Wall -Wextra -nostdlib -o image.elf start.S zeroed-data.ld -x c++ "
          + MAIN;

  private Sketch() {}

  /** For the build: puts the image into a folder of classes, if there is a compiler. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (hasCompiler()) {
      Files.write(Path.of(arguments[0], imageName()), compile());
    } else {
      Logger.warn("{} is missing, so `flash` will need it where the packages run", COMPILER);
    }
  }

  /** Returns the flash memory's contents from address 0: as packaged, or else compiled now. */
  public static byte[] image() throws IOException, InterruptedException {
    try (InputStream packaged = Sketch.class.getResourceAsStream("/" + imageName())) {
      if (packaged != null) {
        return packaged.readAllBytes();
      }
    }
    if (!hasCompiler()) {
      throw new IOException(
          "this build carries the sketch only as source, and "
              + COMPILER
              + " is not installed; run `sudo apt install gcc-avr avr-libc`, and flash again");
    }
    return compile();
  }

  static byte[] compile(String... moreFlags) throws IOException, InterruptedException {
    try (ScratchFolder folder = new ScratchFolder()) {
      Files.createDirectory(folder.path().resolve(MAIN).getParent());
      for (String name : SOURCES) {
        Files.write(folder.path().resolve(name), source(name));
      }
      run(folder.path(), String.join(" ", COMPILER, ARGUMENTS, String.join(" ", moreFlags)));
      run(folder.path(), "avr-objcopy -O binary -j .text image.elf image.bin");
      return Files.readAllBytes(folder.path().resolve("image.bin"));
    }
  }

  static byte[] source(String name) throws IOException {
    try (InputStream file = Sketch.class.getResourceAsStream("/" + FOLDER + name)) {
      return Objects.requireNonNull(file, name).readAllBytes();
    }
  }

  /** Whether the compiler and its headers are installed. */
  static boolean hasCompiler() throws InterruptedException {
    try (ScratchFolder folder = new ScratchFolder()) {
      Files.writeString(folder.path().resolve("probe.c"), "#include <avr/io.h>\n");
      run(folder.path(), COMPILER + " -mmcu=atmega328p -fsyntax-only probe.c");
      return true;
    } catch (IOException missing) {
      return false;
    }
  }

  private static String imageName() throws IOException {
    CRC32 hash = new CRC32();
    hash.update(ARGUMENTS.getBytes(UTF_8));
    for (String name : SOURCES) {
      hash.update(source(name));
    }
    return FOLDER + "image-" + Long.toHexString(hash.getValue()) + ".bin";
  }

  private static void run(Path folder, String command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command.strip().split(" ", -1))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException("the sketch does not compile: " + command + "\n" + output);
    }
  }
}
