package dev.upright.benchmark;

import dev.upright.broker.EmbeddedBroker;
import dev.upright.protocol.Message.Command;
import dev.upright.protocol.Message.Grant;
import dev.upright.scenario.Scenario;
import dev.upright.testbed.WarmUp;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.eclipse.paho.client.mqttv3.MqttException;

/** The time from a grant's sending to its command's arrival, in turns with a bare exchange. */
final class Latency {
  private static final int WARM_ROUNDS = 2;
  private static final int ROUNDS = 4;

  record Result(Spread upright, Spread barePaho, double ratioOfMedians) {}

  private Latency() {}

  static Result measure() throws IOException, InterruptedException, MqttException {
    Scenario scenario = Scenario.load("lab", "link.loss=0", "duration=5");
    WarmUp.run(scenario);
    Histogram upright = Spread.histogram();
    Histogram bare = Spread.histogram();
    try (EmbeddedBroker broker = EmbeddedBroker.onLoopback(0);
        BareExchange exchange = new BareExchange(broker.access().url())) {
      for (int round = -WARM_ROUNDS; round < ROUNDS; round++) {
        if (round == 0) {
          upright.reset();
          bare.reset();
        }
        // A cell of its own, so that it meets no setup that the last round left behind.
        timed(upright).run(scenario.with("cell=round" + (round + WARM_ROUNDS)), broker.access());
        exchange.repeat(scenario.slots(), scenario.periodNanos(), bare);
      }
    }
    Spread ours = Spread.of(upright);
    Spread theirs = Spread.of(bare);
    return new Result(ours, theirs, ours.medianUs() / theirs.medianUs());
  }

  /** Only a command that carries the answer to its plant's last grant has made all three hops. */
  private static LiveCell timed(Histogram times) {
    record Sent(long slot, long at) {}
    Map<String, Sent> grants = new HashMap<>();
    return new LiveCell(
        message -> {
          if (message instanceof Grant grant) {
            grants.put(grant.plant(), new Sent(grant.slot(), System.nanoTime()));
          }
        },
        message -> {
          Sent sent = grants.get(message.plant());
          if (sent != null
              && message instanceof Command command
              && command.stateSlot() >= sent.slot()) {
            times.recordValue(System.nanoTime() - sent.at());
            grants.remove(command.plant());
          }
        },
        (slot, rows) -> {});
  }
}
