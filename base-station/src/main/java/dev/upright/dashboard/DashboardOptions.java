package dev.upright.dashboard;

import dev.upright.config.BadInputException;
import dev.upright.config.Setting;
import dev.upright.config.TextFile;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The flags that say whether the dashboard is served, where, and to whom. */
public final class DashboardOptions {
  @Option(
      names = "--dashboard",
      arity = "0..1",
      paramLabel = "PORT",
      preprocessor = OptionalPort.class,
      description = "Serve the dashboard on this port, or on a free one.")
  private @Nullable Integer port;

  @Option(
      names = "--dashboard-listen",
      paramLabel = "ADDRESS",
      description =
          "Serve it beyond loopback, such as on 0.0.0.0. It needs --dashboard-token-file.")
  private @Nullable String listen;

  @Option(
      names = "--dashboard-token-file",
      paramLabel = "FILE",
      description = "A file with the token that every visitor must give.")
  private @Nullable Path tokenFile;

  @Option(
      names = "--dashboard-name",
      paramLabel = "HOST",
      description = "A host name under which it may be opened, such as base.local. Repeatable.")
  private List<String> names = new ArrayList<>();

  /** Keeps {@code --dashboard lab} from taking the scenario for a port. */
  static final class OptionalPort implements IParameterPreprocessor {
    @Override
    public boolean preprocess(
        Stack<String> arguments, CommandSpec command, ArgSpec option, Map<String, Object> info) {
      boolean attached = !" ".equals(info.get("separator"));
      if (!attached && (arguments.isEmpty() || !arguments.peek().matches("-?\\d+"))) {
        arguments.push("0");
      }
      return false;
    }
  }

  /** Has the dashboard served even if no flag asks for it. */
  public void byDefault() {
    port = port == null ? Integer.valueOf(0) : port;
  }

  public boolean isWanted() {
    return port != null || listen != null || tokenFile != null || !names.isEmpty();
  }

  /** Starts the server. */
  public Dashboard serve() throws IOException {
    InetAddress address = address();
    if (tokenFile == null && (!address.isLoopbackAddress() || !names.isEmpty())) {
      throw new BadInputException(
          (names.isEmpty() ? "--dashboard-listen" : "--dashboard-name")
              + " needs --dashboard-token-file, because the dashboard can start a motor");
    }
    return new Dashboard(
        address,
        Setting.of("--dashboard", port).or(0).integer(0, 65_535),
        new AccessControl(tokenFile == null ? null : token(tokenFile), names));
  }

  private InetAddress address() {
    try {
      return listen == null ? InetAddress.getLoopbackAddress() : InetAddress.getByName(listen);
    } catch (UnknownHostException e) {
      throw new BadInputException(
          "--dashboard-listen: found '" + listen + "'; expected an address of this machine", e);
    }
  }

  private static String token(Path file) {
    String token = TextFile.read(file, 1).strip();
    if (!token.matches("[!-~]{16,256}")) {
      // Even a wrong token is not quoted: it may be right but for one character.
      throw new BadInputException(
          file
              + ": expected a token of 16 to 256 ASCII characters with no space,"
              + " such as 'openssl rand -hex 16' prints");
    }
    return token;
  }
}
