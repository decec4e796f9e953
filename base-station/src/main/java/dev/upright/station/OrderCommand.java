package dev.upright.station;

import dev.upright.config.Setting;
import dev.upright.node.CellConnection;
import dev.upright.node.EventLoop;
import dev.upright.node.MessageListener;
import dev.upright.protocol.Message;
import dev.upright.protocol.Message.Operator;
import dev.upright.protocol.Message.Status;
import dev.upright.protocol.Order;
import dev.upright.protocol.Role;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * Sends an operator's order straight to the nodes, so that it works with no base, and shows their
 * answers.
 */
public abstract class OrderCommand implements Callable<Integer> {
  private static final Duration CONNECT_LIMIT = Duration.ofSeconds(15);
  private static final Duration ANSWER_TIME = Duration.ofSeconds(1);

  /** How many times it listens on, while no actuator has answered. */
  private static final int PATIENCE = 8;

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
    List<String> names = plants.isEmpty() ? List.of(Message.ALL) : plants;
    names.forEach(name -> Setting.of("PLANT", name).name());
    Map<String, Status> answers = new TreeMap<>();
    EventLoop loop = new EventLoop();
    try (CellConnection connection =
        new CellConnection(brokerOptions.access(cell, "operator"), cell, loop)) {
      connection.openForStatuses("operator", collecting(names, answers));
      connection.awaitConnected(CONNECT_LIMIT);
      names.forEach(name -> connection.send(new Operator(name, order)));
      for (int wait = 0; wait < PATIENCE && answers.isEmpty(); wait++) {
        loop.runFor(ANSWER_TIME);
      }
    }
    if (answers.isEmpty()) {
      throw new IOException(
          "the order was sent, but no actuator of cell "
              + cell
              + " answered; check --cell and the plant's name");
    }
    PrintWriter out = spec.commandLine().getOut();
    answers.forEach(
        (plant, status) ->
            out.println(
                plant
                    + ": "
                    + Setting.spell(status.mode())
                    + (status.cause().isEmpty() ? "" : " (" + status.cause() + ")")));
    out.flush();
    return 0;
  }

  private static MessageListener collecting(List<String> names, Map<String, Status> answers) {
    return new MessageListener() {
      @Override
      public void connected(long now) {
        // The order goes out once. One that was repeated after a stall could surprise someone.
      }

      @Override
      public void receive(long now, Message message) {
        boolean addressed = names.contains(Message.ALL) || names.contains(message.plant());
        if (addressed && message instanceof Status status && status.role() == Role.ACTUATOR) {
          answers.put(status.plant(), status);
        }
      }
    };
  }
}
