package dev.upright.board;

import com.pi4j.context.Context;
import com.pi4j.io.pwm.Pwm;
import com.pi4j.io.pwm.PwmConfig;
import com.pi4j.io.pwm.PwmProvider;
import com.pi4j.io.pwm.PwmProviderBase;
import com.pi4j.plugin.linuxfs.internal.LinuxPwm;
import com.pi4j.plugin.linuxfs.provider.pwm.LinuxFsPwm;
import com.pi4j.util.Frequency;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * Pi4J's sysfs PWM, which switches the output off and on at every update, changed to write only the
 * duty once it runs.
 */
final class SteadyPwm extends LinuxFsPwm {
  private SteadyPwm(LinuxPwm channel, PwmProvider provider, PwmConfig config) {
    super(channel, provider, config);
  }

  static PwmProvider providerOf(LinuxPwm channel) {
    return new PwmProviderBase("steady-pwm", "Steady PWM") {
      @Override
      public Pwm create(PwmConfig config) {
        Pwm created = new SteadyPwm(channel, this, config);
        context.registry().add(created);
        return created;
      }
    };
  }

  @Override
  public Pwm on() {
    if (!onState) {
      return super.on();
    }
    try {
      pwm.dutyCycle(Math.round(Frequency.nanoseconds(frequency) * (dutyCycle / 100.0)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  /** Leaves the channel running at zero duty: the pin of an unexported one may float. */
  @Override
  public Pwm shutdown(Context context) {
    setDutyCycle(0);
    return onState ? on() : this;
  }
}
