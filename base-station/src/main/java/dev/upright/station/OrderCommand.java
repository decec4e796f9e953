package dev.upright.station;

import dev.upright.config.Setting;
import dev.upright.node.EventLoop;
import dev.upright.node.Identity;
import dev.upright.protocol.Message.Status;
import dev.upright.protocol.Order;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * Sends an operator's order straight to the nodes, so that it works with no base, and shows their
 * answers. It fails if a plant does not confirm the order.
 */
public abstract class OrderCommand implements Callable<Integer> {
  private static final Duration CONNECT_LIMIT = Duration.ofSeconds(15);

  /** Lets motors run. */
  @Command(
      name = "arm",
      description = "Clear faults, and let motors start once their poles are lifted upright.")
  public static final class Arm extends OrderCommand {
    Arm() {
      super(Order.ARM);
    }
  }

  /** Cuts motors. */
  @Command(name = "stop", description = "Cut motors, until the next arm.")
  public static final class Stop extends OrderCommand {
    Stop() {
      super(Order.STOP);
    }
  }

  /** Swings poles up. */
  @Command(
      name = "swing-up",
      description = "Have armed, hanging rigs bring themselves upright, one at a time.")
  public static final class SwingUp extends OrderCommand {
    SwingUp() {
      super(Order.SWING_UP);
    }
  }

  private final Order order;

  @Spec
  @SuppressWarnings("NullAway.Init")
  private CommandSpec spec;

  @Parameters(paramLabel = "PLANT", description = "The plants' names. Without any, the whole cell.")
  private List<String> plants = new ArrayList<>();

  @Option(
      names = "--cell",
      paramLabel = "NAME",
      description = "The cell. The default is ${DEFAULT-VALUE}.")
  private String cell = "lab";

  @Mixin private final BrokerOptions brokerOptions = new BrokerOptions();

  private OrderCommand(Order order) {
    this.order = order;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Setting.of("--cell", cell).name();
    plants.forEach(name -> Setting.of("PLANT", name).name());
    OrderDelivery delivery = deliver();
    PrintWriter out = spec.commandLine().getOut();
    for (Status status : delivery.answers()) {
      String cause = status.cause().isEmpty() ? "" : " (" + status.cause() + ")";
      out.println(status.plant() + ": " + Setting.spell(status.mode()) + cause);
    }
    out.flush();
    List<String> silent = delivery.unconfirmed();
    if (delivery.answers().isEmpty() || !silent.isEmpty()) {
      throw new IOException(failure(silent, delivery.answers().isEmpty()));
    }
    return 0;
  }

  private String failure(List<String> silent, boolean none) {
    String names = String.join(", ", silent);
    String who =
        none
            ? "no actuator of cell "
                + cell
                + " answered"
                + (silent.isEmpty() ? "" : " (" + names + ")")
                + "; check --cell and the plant's name"
            : names + " did not confirm the order";
    return who
        + (order == Order.STOP
            ? ". A running base repeats the stop; until it is confirmed, take the motor to be on"
            : ". The order has expired, so give it again");
  }

  private OrderDelivery deliver() throws IOException, InterruptedException {
    EventLoop loop = new EventLoop();
    try (OperatorConnection connection =
        new OperatorConnection(brokerOptions.access(cell, "operator"), cell, loop)) {
      OrderDelivery delivery = new OrderDelivery(Identity.draw(), plants, order, connection);
      connection.open(delivery, CONNECT_LIMIT);
      loop.run(delivery, delivery::isOver);
      return delivery;
    }
  }
}
