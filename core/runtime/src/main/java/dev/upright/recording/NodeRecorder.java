package dev.upright.recording;

import dev.upright.control.Vector;
import dev.upright.node.HardwareFault;
import dev.upright.node.MessageSink;
import dev.upright.node.Motor;
import dev.upright.node.Node;
import dev.upright.node.Sampler;
import dev.upright.protocol.Message;
import dev.upright.recording.Entry.Call;
import dev.upright.recording.Entry.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens at every boundary of one node, and turns each call of it into a step. */
final class NodeRecorder {
  private final String name;
  private final Consumer<Entry> log;
  private final List<Effect> effects = new ArrayList<>();

  NodeRecorder(String name, Consumer<Entry> log) {
    this.name = name;
    this.log = log;
  }

  MessageSink sink(MessageSink sink) {
    return message -> {
      effects.add(new Effect.Sent(message));
      sink.send(message);
    };
  }

  Sampler sampler(Sampler sampler) {
    return new Sampler() {
      @Override
      public void sample(double[] into) throws HardwareFault {
        sampleAt(0, 0, into);
      }

      @Override
      public void sampleAt(long slotStart, long now, double[] into) throws HardwareFault {
        try {
          sampler.sampleAt(slotStart, now, into);
        } catch (HardwareFault fault) {
          throw noted(fault);
        }
        effects.add(new Effect.Sampled(Vector.of(into)));
      }
    };
  }

  Motor motor(Motor motor) {
    return new Motor() {
      @Override
      public void drive(double[] force, double speed) throws HardwareFault {
        effects.add(new Effect.Drove(Vector.of(force), speed));
        try {
          motor.drive(force, speed);
        } catch (HardwareFault fault) {
          throw noted(fault);
        }
      }

      @Override
      public void stop() {
        motor.stop();
        effects.add(new Effect.Stopped());
      }
    };
  }

  private HardwareFault noted(HardwareFault fault) {
    effects.add(new Effect.Faulted(String.valueOf(fault.getMessage())));
    return fault;
  }

  <N extends Node> RecordedNode<N> around(N logic) {
    return new RecordedNode<>(new Tapped(logic), logic);
  }

  private final class Tapped implements Node {
    private final Node logic;

    Tapped(Node logic) {
      this.logic = logic;
    }

    @Override
    public void tick(long now) {
      step(now, Call.TICK, null, () -> logic.tick(now));
    }

    @Override
    public void connected(long now) {
      step(now, Call.CONNECTED, null, () -> logic.connected(now));
    }

    @Override
    public void receive(long now, Message message) {
      step(now, Call.RECEIVE, message, () -> logic.receive(now, message));
    }

    /** A call that throws is logged too, since it is the one that someone will want to replay. */
    private void step(long now, Call call, @Nullable Message message, Runnable work) {
      try {
        work.run();
      } finally {
        log.accept(new Step(name, now, call, message, List.copyOf(effects), logic.deadline()));
        effects.clear();
      }
    }

    @Override
    public long deadline() {
      return logic.deadline();
    }

    @Override
    public long malformed() {
      return logic.malformed();
    }
  }
}
