package dev.upright.command;

import dev.upright.cli.Program;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;

/** Progress bars on stderr: redrawn in a terminal, and a line now and then in a log. */
final class Progress {
  private static final int WIDTH = 79;

  private Progress() {}

  /** Returns what to tell of each step as it starts. The one before it then counts as done. */
  static Consumer<String> starting(ProgressBar bar) {
    AtomicInteger started = new AtomicInteger();
    return step -> bar.stepTo(started.getAndIncrement()).setExtraMessage(step);
  }

  static ProgressBar bar(String task, int steps) {
    boolean terminal = Program.hasTerminal();
    ProgressBarConsumer stderr =
        new ProgressBarConsumer() {
          @Override
          public int getMaxRenderedLength() {
            return WIDTH;
          }

          @Override
          public void accept(String bar) {
            System.err.print(terminal ? "\r" + bar : bar + "\n");
          }

          @Override
          public void close() {
            System.err.print(terminal ? "\n" : "");
          }
        };
    return new ProgressBarBuilder()
        .setTaskName(task)
        .setInitialMax(steps)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(terminal ? 200 : 5000)
        .hideEta()
        .setConsumer(stderr)
        .build();
  }
}
