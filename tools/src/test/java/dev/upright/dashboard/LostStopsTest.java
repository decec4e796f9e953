package dev.upright.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.upright.broker.EmbeddedBroker;
import dev.upright.cli.Program;
import dev.upright.command.Upright;
import dev.upright.mqtt.TcpProxy;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stops that one message would not deliver, over a real broker. */
class LostStopsTest {
  private static final String ARM = "{'plant': 'p0', 'order': 'arm'}";
  private static final String STOP_ALL = "{'plant': 'all', 'order': 'stop'}";

  private final EmbeddedBroker broker = EmbeddedBroker.onLoopback(0);
  private final StringWriter said = new StringWriter();
  private TcpProxy baseLink;
  private TcpProxy plantsLink;
  private Served base;
  private Thread plants;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    String scenario = Served.slowScenario(folder).toString();
    baseLink = new TcpProxy(broker.port());
    plantsLink = new TcpProxy(broker.port());
    base = Served.start("base", scenario, "--broker", baseLink.url());
    plants =
        new Thread(
            () ->
                upright(
                    new StringWriter(),
                    "run",
                    scenario,
                    "--plants-only",
                    "--broker",
                    plantsLink.url()));
    plants.start();
    base.awaitModes("armed", "armed", "armed");
  }

  @AfterEach
  void end() throws Exception {
    plants.interrupt();
    plants.join();
    base.close();
    baseLink.close();
    plantsLink.close();
    broker.close();
  }

  private static int upright(StringWriter output, String... arguments) {
    PrintWriter writer = new PrintWriter(output, true);
    return Program.of(new Upright()).setOut(writer).setErr(writer).execute(arguments);
  }

  private int order(String order, String... names) {
    return upright(
        said,
        Stream.concat(Stream.of(order, "--broker", broker.access().url()), Stream.of(names))
            .toArray(String[]::new));
  }

  private void awaitUnconfirmed(int count) throws Exception {
    base.awaitFrame(frame -> frame.at("/status/unconfirmed_stops").size() == count);
  }

  @Test
  void aStopThatGoesOutWhileThePlantsReconnectReachesThem() throws Exception {
    plantsLink.stall();
    plantsLink.cut();
    assertThat(order("stop")).isEqualTo(1);
    assertThat(said.toString()).contains("p0, p1, p2");
    awaitUnconfirmed(3);
    plantsLink.resume();
    base.awaitModes("fault", "fault", "fault");
    awaitUnconfirmed(0);
  }

  @Test
  void armsThatAStalledLinkHeldBackDoNotOvertakeAStop() throws Exception {
    base.post("order", "{'plant': 'p0', 'order': 'stop'}");
    base.awaitModes("fault", "armed", "armed");
    baseLink.stall();
    // A visitor does not wait for one click's answer before the next.
    List<Thread> clicks = new ArrayList<>();
    for (String click : List.of(ARM, ARM, STOP_ALL)) {
      Thread visitor = new Thread(new FutureTask<>(() -> base.post("order", click)));
      visitor.start();
      visitor.join(click.equals(ARM) ? 200 : 1);
      clicks.add(visitor);
    }
    awaitUnconfirmed(3);
    baseLink.resume();
    for (Thread visitor : clicks) {
      visitor.join();
    }
    awaitUnconfirmed(0);
    long slot = base.json("api/frame").at("/now/slot").asLong();
    base.awaitFrame(frame -> frame.at("/now/slot").asLong() > slot + 20);
    assertThat(Served.modes(base.json("api/frame"))).containsOnly("fault");
  }

  @Test
  void aCommandGivesASetPointOrSaysWhyItWasRefused() throws Exception {
    // A set-point may expire on a busy machine.
    Served.await(() -> order("set-point", "p1", "-20cm"), status -> status == 0);
    assertThat(said.toString()).contains("p1: armed, set-point [-0.2]");
    Served.await(() -> order("set-point", "p1", "90", "deg"), status -> status == 2);
    assertThat(said.toString()).contains("p1 refused the set-point: the position is not in rad");
    base.awaitFrame(frame -> frame.at("/now/plants/1/set_point/position").asDouble() < -0.19);
  }

  @Test
  void aCommandNamesThePlantsThatDoNotConfirm() throws Exception {
    assertThat(order("stop")).isZero();
    assertThat(said.toString()).contains("p0: fault (stopped by the operator)", "p2: fault");
    assertThat(order("arm", "p1", "p7")).isEqualTo(1);
    assertThat(said.toString()).contains("p7");
    // An arm may expire on a busy machine.
    Served.await(() -> order("arm", "p1"), status -> status == 0);
    base.awaitModes("fault", "armed", "fault");
  }
}
