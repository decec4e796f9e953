package dev.upright.chips;

import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalInputBase;
import com.pi4j.io.gpio.digital.DigitalInputConfig;
import com.pi4j.io.gpio.digital.DigitalInputProvider;
import com.pi4j.io.gpio.digital.DigitalInputProviderBase;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputBase;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.io.gpio.digital.DigitalOutputProvider;
import com.pi4j.io.gpio.digital.DigitalOutputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.gpio.digital.DigitalStateChangeEvent;
import com.pi4j.io.gpio.digital.PullResistance;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The header's GPIO pins. An output keeps its level when its process dies, as on a stock Pi. */
class EmulatedPins {
  /** A pin that nothing drives is absent. */
  private final Map<Integer, Boolean> levels = new ConcurrentHashMap<>();

  private final Map<Integer, Input> inputs = new ConcurrentHashMap<>();
  private final Map<Integer, Long> risingEdges = new ConcurrentHashMap<>();
  private final Runnable afterWrite;

  EmulatedPins(Runnable afterWrite) {
    this.afterWrite = afterWrite;
  }

  /** The level that a chip with a pull-down sees. */
  boolean isHigh(int gpio) {
    return levels.getOrDefault(gpio, false);
  }

  /** The level that an input of the Pi sees. */
  boolean read(int gpio, boolean pulledUp) {
    return levels.getOrDefault(gpio, pulledUp);
  }

  void set(int gpio, boolean high) {
    if (!Boolean.TRUE.equals(levels.put(gpio, high)) && high) {
      risingEdges.merge(gpio, 1L, Long::sum);
    }
  }

  /** How often a pin has been set high after it was low. */
  long risingEdges(int gpio) {
    return risingEdges.getOrDefault(gpio, 0L);
  }

  void release(int gpio) {
    levels.remove(gpio);
  }

  /** Reports an edge. Pi4J's debouncing would swallow those of a turning encoder. */
  void interrupt(int gpio) {
    Input input = inputs.get(gpio);
    if (input != null && input.config().debounce() == 0) {
      input.report();
    }
  }

  DigitalInputProvider inputs() {
    return new DigitalInputProviderBase("emulated-inputs", "Emulated inputs") {
      @Override
      public DigitalInput create(DigitalInputConfig config) {
        Input input = new Input(this, config);
        context.registry().add(input);
        inputs.put(config.address(), input);
        return input;
      }
    };
  }

  DigitalOutputProvider outputs() {
    return new DigitalOutputProviderBase("emulated-outputs", "Emulated outputs") {
      @Override
      public DigitalOutput create(DigitalOutputConfig config) {
        DigitalOutput output = new Output(this, config);
        context.registry().add(output);
        return output;
      }
    };
  }

  private final class Input extends DigitalInputBase {
    Input(DigitalInputProvider provider, DigitalInputConfig config) {
      super(provider, config);
    }

    @Override
    public DigitalState state() {
      boolean pulledUp = config.pull() == PullResistance.PULL_UP;
      return DigitalState.getState(read(config.address(), pulledUp));
    }

    void report() {
      dispatch(new DigitalStateChangeEvent<DigitalInput>(this, state()));
    }
  }

  private final class Output extends DigitalOutputBase {
    Output(DigitalOutputProvider provider, DigitalOutputConfig config) {
      super(provider, config);
    }

    @Override
    public DigitalOutput state(DigitalState level) {
      set(config.address(), level.isHigh());
      afterWrite.run();
      return super.state(level);
    }
  }
}
