package dev.upright.tcp;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * A route to one address with a short retransmission timeout. It is a copy of the route that the
 * address had, and stands in front of it. No other route is touched, so to delete it is to undo it.
 */
final class HostRoute {
  /** Linux adds it to the measured round trip, so it suits a slow link too. */
  static final int RTO_MIN_MILLIS = 5;

  /** Marks the route as this class's own. No routing daemon is registered with this number. */
  private static final String PROTOCOL = "117";

  /** What the kernel chose for this address, among all the next hops of its route. */
  private static final Set<String> PATH = Set.of("via", "dev", "table");

  private static final Set<String> SETTINGS =
      Set.of(
          "src",
          "mtu",
          "advmss",
          "window",
          "rtt",
          "rttvar",
          "ssthresh",
          "cwnd",
          "initcwnd",
          "initrwnd",
          "reordering",
          "hoplimit",
          "features",
          "quickack",
          "congctl");

  /** Words that stand between a key and its value. */
  private static final Set<String> QUALIFIERS = Set.of("lock", "inet", "inet6");

  /** The program {@code ip}. */
  @FunctionalInterface
  interface Ip {
    /** Returns what it printed, or throws with its complaint. */
    String run(List<String> arguments) throws IOException;
  }

  private final Ip ip;
  private final boolean version4;
  private final String address;

  /** The interface of a link-local address, or "". */
  private final String scope;

  HostRoute(Ip ip, InetAddress host) {
    this.ip = ip;
    version4 = host instanceof Inet4Address;
    String[] parts = host.getHostAddress().split("%", 2);
    address = parts[0];
    scope = parts.length > 1 ? parts[1] : "";
  }

  String address() {
    return address;
  }

  /** Tells whether the address is this machine's own. */
  boolean isLocal() throws IOException {
    return get(List.of(address)).get(0).equals("local");
  }

  /** Adds the route, and returns the command that did so. */
  String add() throws IOException {
    List<String> matched = get(List.of("fibmatch", address));
    // IPv4 takes the first of equal routes. IPv6 would share the traffic among them.
    List<String> command = new ArrayList<>(List.of(version4 ? "prepend" : "add", address));
    command.addAll(pairs(get(List.of(address)), PATH));
    command.addAll(pairs(matched, SETTINGS));
    if (matched.contains("onlink")) {
      command.add("onlink");
    }
    command.addAll(List.of("metric", version4 ? "0" : "1", "proto", PROTOCOL));
    command.addAll(List.of("rto_min", RTO_MIN_MILLIS + "ms"));
    return change(command);
  }

  /** Deletes the route, and returns the commands that did so: none if it was not there. */
  List<String> delete() throws IOException {
    List<String> commands = new ArrayList<>();
    String own = route(List.of("show", "table", "all", "exact", address, "proto", PROTOCOL));
    for (String line : own.lines().toList()) {
      List<String> command = new ArrayList<>(List.of("del", address, "proto", PROTOCOL));
      command.addAll(pairs(words(line), Set.of("table")));
      commands.add(change(command));
    }
    return commands;
  }

  private List<String> get(List<String> target) throws IOException {
    List<String> command = new ArrayList<>(List.of("get"));
    command.addAll(target);
    if (!scope.isEmpty()) {
      command.addAll(List.of("oif", scope));
    }
    return words(route(command));
  }

  private String change(List<String> command) throws IOException {
    route(command);
    return "ip route " + String.join(" ", command);
  }

  private String route(List<String> command) throws IOException {
    List<String> arguments = new ArrayList<>(List.of(version4 ? "-4" : "-6", "route"));
    arguments.addAll(command);
    return ip.run(arguments);
  }

  private static List<String> words(String text) {
    return List.of(text.strip().split("\\s+"));
  }

  /** Returns these keys of a route, each followed by its value. */
  private static List<String> pairs(List<String> route, Set<String> keys) {
    List<String> pairs = new ArrayList<>();
    for (int i = 0; i + 1 < route.size(); i++) {
      if (keys.contains(route.get(i))) {
        int length = QUALIFIERS.contains(route.get(i + 1)) ? 3 : 2;
        pairs.addAll(route.subList(i, Math.min(route.size(), i + length)));
      }
    }
    return pairs;
  }
}
