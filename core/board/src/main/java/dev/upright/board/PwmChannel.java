package dev.upright.board;

import com.pi4j.io.pwm.Pwm;

/** A running PWM output whose duty changes without a gap. */
public final class PwmChannel {
  private final Pwm pwm;

  PwmChannel(Pwm pwm) {
    this.pwm = pwm;
    duty(0);
  }

  /** Sets the share of each period that is high, from 0 to 1. */
  public void duty(double share) {
    // Not on(duty): for 0 it calls off(), which the kernel refuses on a fresh channel.
    pwm.setDutyCycle(100 * share);
    pwm.on();
  }
}
