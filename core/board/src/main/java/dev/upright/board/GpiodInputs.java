package dev.upright.board;

import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalInputConfig;
import com.pi4j.library.gpiod.internal.GpioDContext;
import com.pi4j.library.gpiod.internal.GpioLine;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalInput;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalInputProviderImpl;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Pi4J's gpiod inputs, changed so that their listeners always start. In Pi4J 2.8 a listener ends at
 * once if it runs before {@code initialize} has stored its future, and the pin then reports no
 * edge.
 */
final class GpiodInputs extends GpioDDigitalInputProviderImpl {
  @Override
  public DigitalInput create(DigitalInputConfig config) {
    GpioLine line = GpioDContext.getInstance().getOrOpenLine(config.address());
    DigitalInput input =
        new GpioDDigitalInput(line, this, config) {
          @Override
          public DigitalInput initialize(Context given) {
            return holdingTasksBack(given, super::initialize);
          }
        };
    context.registry().add(input);
    return input;
  }

  /** Does some work on a context whose tasks do not begin until that work has returned. */
  static <T> T holdingTasksBack(Context context, Function<Context, T> work) {
    CompletableFuture<Boolean> returned = new CompletableFuture<>();
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getName().equals("submitTask") && arguments[0] instanceof Runnable task) {
            return context.submitTask(
                () -> {
                  returned.join();
                  task.run();
                });
          }
          try {
            return method.invoke(context, arguments);
          } catch (InvocationTargetException e) {
            throw e.getTargetException();
          }
        };
    Class<?>[] types = {Context.class};
    try {
      return work.apply(
          (Context) Proxy.newProxyInstance(Context.class.getClassLoader(), types, handler));
    } finally {
      returned.complete(true);
    }
  }
}
