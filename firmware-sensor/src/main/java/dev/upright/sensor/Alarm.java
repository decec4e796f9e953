package dev.upright.sensor;

import dev.upright.loop.Loop;
import dev.upright.predict.PredictiveController;
import dev.upright.protocol.Pace;
import org.jspecify.annotations.Nullable;

/** Decides when a sensor speaks unasked: the actuator is wrong enough, and the pace allows it. */
final class Alarm {
  /** Alarms that draw no answer are given up after this many: the link is dark. */
  private static final int TRIES = 3;

  private final Loop loop;
  private final int index;
  private final double[] error;
  private @Nullable Pace pace;
  private long quietUntil;
  private long sent;
  private int unanswered;

  Alarm(Loop loop, int index) {
    this.loop = loop;
    this.index = index;
    error = new double[loop.model().states()];
  }

  /** Null turns alarms off. */
  void pace(@Nullable Pace next) {
    pace = next;
    if (next != null) {
      quietUntil = Math.max(quietUntil, next.quietUntil());
    }
  }

  boolean rings(long slot, long lastSent, double[] estimate, PredictiveController mirror) {
    if (pace == null
        || slot < quietUntil
        || unanswered >= TRIES
        || slot - lastSent <= pace.patience()
        || !pace.isTurn(slot, index)
        || !mirror.isEngaged()
        || !mirror.predictsState()) {
      return false;
    }
    for (int i = 0; i < error.length; i++) {
      error[i] = estimate[i] - mirror.predicted(i);
    }
    return loop.risk(error) > pace.threshold();
  }

  void count() {
    sent++;
    unanswered++;
  }

  /** Notes that the base or the actuator was heard. */
  void answered() {
    unanswered = 0;
  }

  long sent() {
    return sent;
  }
}
