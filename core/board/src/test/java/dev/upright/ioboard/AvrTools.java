package dev.upright.ioboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * The programs that the tests of the sketch need. Where one is missing the test is skipped, or
 * fails if the environment has {@code CI=true}.
 */
final class AvrTools {
  private static final Path ARDUINO = Path.of("/usr/share/arduino/hardware");
  private static Path folder;
  private static Path image;
  private static Path harness;

  private AvrTools() {}

  /** The sketch as `flash` writes it, compiled with warnings as errors. */
  static synchronized Path image() throws IOException, InterruptedException {
    if (image == null) {
      require(Sketch.hasCompiler(), "gcc-avr avr-libc");
      image = Files.write(file("sketch.bin"), Sketch.compile("-Werror"));
    }
    return image;
  }

  static synchronized Path harness() throws IOException, InterruptedException {
    if (harness == null) {
      require(Files.exists(Path.of("/usr/include/simavr/sim_avr.h")), "libsimavr-dev");
      require(isOnPath("gcc"), "gcc libc6-dev");
      Path source = file("harness.c");
      try (InputStream text = AvrTools.class.getResourceAsStream("/simavr/harness.c")) {
        Files.write(source, text.readAllBytes());
      }
      Path program = file("harness");
      run(
          "gcc",
          "-std=gnu2x",
          "-O2",
          "-Wall",
          "-Wextra",
          "-Werror",
          source,
          "-lsimavr",
          "-o",
          program);
      harness = program;
    }
    return harness;
  }

  /** The bootloader of the older Nanos. */
  static Path oldBootloader() {
    return bootloaderFile("atmega/ATmegaBOOT_168_atmega328.hex");
  }

  /**
   * The Uno's bootloader, compiled for a chip. Debian's own build of it is too long for the 512
   * bytes that it is linked into, so this one gets 1024.
   */
  static Path optiboot(String chip) throws IOException, InterruptedException {
    Path source = bootloaderFile("optiboot/optiboot.c");
    require(Sketch.hasCompiler(), "gcc-avr avr-libc");
    Path linked = file(chip + ".elf");
    run(
        "avr-gcc",
        "-mmcu=" + chip,
        "-Os",
        "-DF_CPU=16000000L",
        "-DBAUD_RATE=115200",
        "-DLED_START_FLASHES=3",
        "-nostartfiles",
        "-Wl,--section-start=.text=0x7c00,--defsym=__TEXT_REGION_LENGTH__=0x8000",
        "-o",
        linked,
        source);
    Path hex = file(chip + ".hex");
    run("avr-objcopy", "-j", ".text", "-O", "ihex", linked, hex);
    return hex;
  }

  private static Path bootloaderFile(String name) {
    Path file = ARDUINO.resolve("arduino/avr/bootloaders").resolve(name);
    require(Files.exists(file), "arduino-core-avr");
    return file;
  }

  /** Builds the sketch as the Arduino IDE does, with the IDE's own builder, in an empty folder. */
  static Path imageFromIde(Path work) throws IOException, InterruptedException {
    require(
        isOnPath("arduino-builder") && Files.exists(ARDUINO), "arduino-builder arduino-core-avr");
    Path sketch = Files.createDirectory(work.resolve("upright_io"));
    for (String name : Sketch.SOURCES) {
      if (name.startsWith("upright_io/")) {
        Files.write(work.resolve(name), Sketch.source(name));
      }
    }
    Path build = Files.createDirectory(work.resolve("build"));
    run(
        "arduino-builder",
        "-hardware=" + ARDUINO,
        "-hardware=/usr/share/arduino-builder",
        "-tools=/usr/bin",
        "-fqbn=arduino:avr:uno",
        // Debian's avr-gcc lacks this macro in C++, and the core's String class needs it.
        "-prefs=compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__",
        "-build-path=" + build,
        sketch.resolve("upright_io.ino"));
    Path binary = work.resolve("ide.bin");
    run("avr-objcopy", "-I", "ihex", "-O", "binary", build.resolve("upright_io.ino.hex"), binary);
    return binary;
  }

  private static boolean isOnPath(String program) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .anyMatch(folder -> new File(folder, program).canExecute());
  }

  private static void require(boolean present, String packages) {
    String reason = "this test needs `apt install " + packages + "`";
    if ("true".equals(System.getenv("CI"))) {
      assertThat(present).as(reason).isTrue();
    }
    assumeTrue(present, reason);
  }

  private static Path file(String name) throws IOException {
    if (folder == null) {
      folder = Files.createTempDirectory("avr");
      folder.toFile().deleteOnExit();
    }
    Path file = folder.resolve(name);
    file.toFile().deleteOnExit();
    return file;
  }

  private static void run(Object... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }
}
