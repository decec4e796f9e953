package dev.upright.sensor.program;

import dev.upright.bringup.NodeSettings;
import dev.upright.bringup.PositionFeed;
import dev.upright.cli.Shutdown;
import dev.upright.mqtt.MqttLink;
import dev.upright.mqtt.Packet;
import dev.upright.mqtt.PacketListener;
import dev.upright.node.HardwareFault;
import dev.upright.node.Sampler;
import dev.upright.protocol.Kind;
import dev.upright.protocol.Topics;
import dev.upright.sensor.encoder.Encoders;
import dev.upright.sensor.encoder.SensorCalibration;
import dev.upright.sensor.encoder.SensorSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;

/** Sends a {@link PositionFeed}. */
@Command(
    name = "feed",
    description = "Send every reading, for the actuator's calibrate and excite, until Ctrl-C.")
final class FeedCommand extends EncoderCommand {
  @Override
  void use(SensorSettings settings, Encoders encoders, Shutdown shutdown)
      throws HardwareFault, IOException {
    SensorCalibration calibration = SensorCalibration.read(settings);
    Sampler sampler = sampler(settings, calibration, encoders);
    NodeSettings node = settings.node();
    String topic = new Topics(node.cell()).of(node.plant(), Kind.STATE);
    double[] pose = new double[2];
    try (MqttLink link =
        MqttLink.open(
            node.access(), node.plant() + "-feed", List.of(), null, PacketListener.DEAF)) {
      link.awaitConnected(Duration.ofSeconds(10));
      if (settings.homeAtStart()) {
        awaitHoming(sampler, encoders, shutdown);
      }
      say("Sending readings until Ctrl-C.");
      long step = STEP.toNanos();
      long origin = System.nanoTime();
      while (!shutdown.isRequested()) {
        double time = (double) (System.nanoTime() - origin) * 1e-9;
        sampler.sample(pose);
        byte[] reading =
            PositionFeed.encode(
                settings.driven().axis(), time, pose[0], pose[1], calibration.travel());
        link.publish(new Packet(topic, reading, false, false));
        LockSupport.parkNanos(step - (System.nanoTime() - origin) % step);
      }
    }
  }

  private void awaitHoming(Sampler sampler, Encoders encoders, Shutdown shutdown)
      throws HardwareFault {
    String said = "";
    while (!encoders.homed() && !shutdown.isRequested()) {
      try {
        sampler.sample(new double[2]);
      } catch (HardwareFault fault) {
        String cause = String.valueOf(fault.getMessage());
        if (!cause.equals(said)) {
          said = cause;
          say("Waiting, since " + cause + ".");
        }
      }
      LockSupport.parkNanos(STEP.toNanos());
    }
  }
}
