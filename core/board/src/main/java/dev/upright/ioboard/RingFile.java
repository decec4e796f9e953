package dev.upright.ioboard;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;

/**
 * The file behind a port's {@link ReceiveRing}. Whoever can write it can forge readings, so it is
 * open only to those who may use the port. Its lock keeps flashing and running nodes apart.
 */
final class RingFile {
  private static final Path SHARED_MEMORY = Path.of("/dev/shm");

  private RingFile() {}

  /** The file of a device whose links have been followed. */
  static Path of(Path device) {
    Path folder =
        Files.isDirectory(SHARED_MEMORY)
            ? SHARED_MEMORY
            : Path.of(System.getProperty("java.io.tmpdir"));
    return folder.resolve("upright-ring-1" + device.toString().replaceAll("\\W", "-"));
  }

  /** Opens and locks a device's file, which it creates if need be. */
  static FileChannel open(Path file, Path device, boolean exclusive) throws PortException {
    try {
      GroupPrincipal group = Files.readAttributes(device, PosixFileAttributes.class).group();
      create(file, group);
      requirePrivate(file, group);
      FileChannel channel = FileChannel.open(file, READ, WRITE, NOFOLLOW_LINKS);
      if (channel.tryLock(0, Long.MAX_VALUE, !exclusive) == null) {
        channel.close();
        throw exclusive
            ? new PortException(device + " is in use", "stop the sensor and the actuator first")
            : new PortException(device + " is being flashed", "try again when that has ended");
      }
      return channel;
    } catch (PortException e) {
      throw e;
    } catch (IOException e) {
      throw unusable(file, device, "cannot be opened");
    }
  }

  private static void create(Path file, GroupPrincipal group) throws IOException {
    try {
      Files.createFile(
          file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } catch (FileAlreadyExistsException madeEarlier) {
      return;
    }
    try {
      Files.getFileAttributeView(file, PosixFileAttributeView.class).setGroup(group);
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-rw----"));
    } catch (IOException notInTheGroup) {
      // This user has the port by another right, and keeps the file private.
    }
  }

  private static void requirePrivate(Path file, GroupPrincipal group) throws IOException {
    PosixFileAttributes found =
        Files.readAttributes(file, PosixFileAttributes.class, NOFOLLOW_LINKS);
    boolean isOwn = found.owner().getName().equals(System.getProperty("user.name"));
    if (found.permissions().contains(PosixFilePermission.OTHERS_WRITE)
        || !(isOwn || found.group().equals(group))) {
      throw new PortException(
          file + " can be written by users who may not use its port",
          "stop both nodes, and run `sudo rm " + file + "`");
    }
  }

  private static PortException unusable(Path file, Path device, String problem) {
    return new PortException(
        file + ", through which the nodes share " + device + ", " + problem,
        "run both nodes as one user, or stop them and run `sudo rm " + file + "`");
  }
}
