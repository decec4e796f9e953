package dev.upright.ioboard;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Finds the serial ports that may have an I/O board, by their USB identifiers. It opens none: that
 * would reset any Arduino, such as one in a 3D printer. {@link IoBoard#connect} tells for certain.
 */
public final class BoardFinder {
  private static final Path STABLE_NAMES = Path.of("/dev/serial/by-id");

  /** The makers of Arduinos, and of the adapters on their clones, by USB vendor. */
  private static final Map<Integer, String> MAKERS =
      Map.of(
          0x2341, "an Arduino",
          0x2A03, "an Arduino",
          0x1A86, "a WCH adapter",
          0x0403, "an FTDI adapter",
          0x10C4, "a Silicon Labs adapter");

  /**
   * A port that may have a board.
   *
   * @param port its name in /dev/serial/by-id, which survives a replugging, if it has one
   */
  public record Candidate(Path port, String maker) {
    @Override
    public String toString() {
      return port + " (" + maker + ")";
    }
  }

  private BoardFinder() {}

  /** The candidates on this computer. */
  public static List<Candidate> find() throws PortException {
    SerialLibrary.load();
    Map<Path, Integer> vendors = new HashMap<>();
    for (SerialPort port : SerialPort.getCommPorts()) {
      vendors.put(Path.of(port.getSystemPortPath()), port.getVendorID());
    }
    return among(vendors, STABLE_NAMES);
  }

  /** Says what is plugged in, for a message about a port. */
  public static String advice() {
    try {
      return advice(find());
    } catch (PortException e) {
      return e.problem();
    }
  }

  static String advice(List<Candidate> found) {
    return found.isEmpty()
        ? "no Arduino or USB serial adapter is plugged in now"
        : found.stream()
            .map(Candidate::toString)
            .collect(Collectors.joining(" or ", "it may be on ", ""));
  }

  static List<Candidate> among(Map<Path, Integer> vendors, Path stableNames) {
    Map<Path, Path> names = linksIn(stableNames);
    List<Candidate> found = new ArrayList<>();
    vendors.forEach(
        (port, vendor) -> {
          String maker = MAKERS.get(vendor);
          if (maker != null) {
            found.add(new Candidate(names.getOrDefault(port, port), maker));
          }
        });
    return found.stream().sorted(Comparator.comparing(Candidate::port)).toList();
  }

  /** Each link of a folder, by the file that it leads to. */
  private static Map<Path, Path> linksIn(Path folder) {
    Map<Path, Path> links = new HashMap<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path link : entries) {
        links.put(folder.resolve(Files.readSymbolicLink(link)).normalize(), link);
      }
    } catch (IOException none) {
      // The folder exists only on Linux, and only while an adapter is plugged in.
    }
    return links;
  }
}
