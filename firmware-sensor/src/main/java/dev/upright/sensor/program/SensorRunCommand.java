package dev.upright.sensor.program;

import dev.upright.cli.Shutdown;
import dev.upright.firmware.NodeService;
import dev.upright.firmware.RecordingOption;
import dev.upright.node.HardwareFault;
import dev.upright.node.Node;
import dev.upright.node.Sampler;
import dev.upright.protocol.Role;
import dev.upright.sensor.SensorNode;
import dev.upright.sensor.encoder.Encoders;
import dev.upright.sensor.encoder.SensorSettings;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The sensor's service. */
@Command(name = "run", description = "Sample the rig and answer the base, until Ctrl-C or SIGTERM.")
final class SensorRunCommand extends EncoderCommand {
  @Mixin private final RecordingOption recording = new RecordingOption();

  @Override
  void use(SensorSettings settings, Encoders encoders, Shutdown shutdown)
      throws HardwareFault, IOException, InterruptedException {
    Sampler sampler = start(settings, encoders);
    try (NodeService service = new NodeService(settings.node(), Role.SENSOR, recording)) {
      Node node =
          service
              .recorder()
              .sensor(service.identity(), sampler, service::send, SensorNode::new)
              .node();
      service.run(node, following(sampler), shutdown::isRequested);
    }
  }

  /** A magnetic encoder on the cart loses its turns unless it is read, even with no base there. */
  private static NodeService.Duties following(Sampler sampler) {
    double[] ignored = new double[2];
    return new NodeService.Duties() {
      @Override
      public void idle() {
        try {
          sampler.sample(ignored);
        } catch (HardwareFault fault) {
          // If it lasts, or costs the origin, the node reports it with its first sample.
        }
      }
    };
  }
}
