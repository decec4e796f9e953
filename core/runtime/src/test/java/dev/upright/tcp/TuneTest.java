package dev.upright.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.upright.cli.Program;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
class TuneTest {
  private static final String ROUTES = "ip -4 route show table all; ip -6 route show table main";

  private Namespace namespace;

  public static void main(String[] arguments) {
    Program.exit(new TuneCommand(), arguments);
  }

  @BeforeEach
  void buildNetwork() throws IOException {
    namespace = new Namespace();
    namespace.shell(
        """
        ip link add air type veth peer name far
        ip link set air up; ip link set far up
        ip addr add 10.77.0.1/24 dev air
        ip addr add fd77::1/64 dev air nodad
        ip route add 10.78.0.0/16 via 10.77.0.9 metric 600 mtu lock 1400 congctl reno
        ip route add 10.78.0.5 via 10.77.0.8 rto_min 50ms
        ip route add 10.79.0.0/16 via 10.80.0.1 dev air onlink
        ip route add 10.81.0.0/16 via 10.77.0.7 table 7; ip rule add to 10.81.0.0/16 table 7
        ip route add fd78::/64 via fd77::9
        """);
  }

  @AfterEach
  void close() {
    if (namespace != null) {
      namespace.close();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "10.77.0.2, 10.77.0.3, dev air",
    "10.78.0.2, 10.78.0.3, via 10.77.0.9 .*mtu lock 1400 .*congctl reno",
    "10.78.0.5, 10.78.0.3, via 10.77.0.8",
    "10.79.0.2, 10.79.0.3, via 10.80.0.1",
    "10.81.0.2, 10.81.0.3, via 10.77.0.7 .*table 7",
    "fd77::2, fd77::3, dev air",
    "fd78::2, fd78::3, via fd77::9"
  })
  void oneAddressKeepsItsPathAndGetsAShortTimeoutUntilThatIsUndone(
      String address, String neighbour, String path) throws IOException {
    String before = namespace.shell(ROUTES);
    HostRoute route = new HostRoute(this::ip, InetAddress.getByName(address));

    route.add();
    assertThat(namespace.shell("ip -o route get " + address))
        .containsPattern(path)
        .contains("rto_min lock 5ms");
    assertThat(namespace.shell("ip route get " + neighbour)).doesNotContain("rto_min");

    assertThat(route.delete()).hasSize(1);
    assertThat(route.delete()).isEmpty();
    assertThat(namespace.shell(ROUTES)).isEqualTo(before);
  }

  @Test
  void theCommandSaysWhatItDidAndMayBeRepeated() throws IOException {
    String before = namespace.shell(ROUTES);
    assertThat(tune(0, "10.77.0.2", "10.77.0.1"))
        .contains("TCP to 10.77.0.2 now waits 5 ms", "ran: ip route", "10.77.0.1 is this machine");
    assertThat(tune(1, "10.99.0.1", "10.77.0.2", "--json"))
        .contains("\"tuned\":true", "error: cannot change the route to 10.99.0.1: Network is");
    assertThat(namespace.shell(ROUTES).lines()).hasSize((int) before.lines().count() + 1);
    assertThat(tune(0, "--undo", "10.77.0.2", "10.77.0.3"))
        .contains("10.77.0.2 is as it was", "10.77.0.3 was not tuned");
    assertThat(namespace.shell(ROUTES)).isEqualTo(before);
  }

  @Test
  void aMistypedAddressIsRefusedBeforeAnythingChanges() throws IOException {
    assertThat(tune(2, "10.77.0.2", "10.77.2")).contains("'10.77.2' is no address");
    assertThat(namespace.shell(ROUTES)).doesNotContain("5ms");
  }

  @Test
  void withoutRootItNamesSudo() throws IOException {
    List<String> command = new ArrayList<>(List.of("setpriv", "--bounding-set=-net_admin"));
    command.addAll(Namespace.java(TuneTest.class, "10.77.0.2"));
    Namespace.Outcome outcome = namespace.run(command);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.output()).contains("sudo");
  }

  private String tune(int status, String... arguments) throws IOException {
    Namespace.Outcome outcome = namespace.run(Namespace.java(TuneTest.class, arguments));
    assertThat(outcome.status()).as(outcome.output()).isEqualTo(status);
    return outcome.output();
  }

  private String ip(List<String> arguments) throws IOException {
    return namespace.shell("ip " + String.join(" ", arguments));
  }
}
