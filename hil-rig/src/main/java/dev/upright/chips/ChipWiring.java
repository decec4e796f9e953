package dev.upright.chips;

import dev.upright.node.HardwareFault;
import dev.upright.node.Motor;
import dev.upright.node.Sampler;
import dev.upright.plant.pole.PolePlant;
import dev.upright.rig.SoftwarePlant;
import dev.upright.rig.Wiring;
import java.time.Duration;

/**
 * Wires a software plant to its nodes through the real drivers and an {@link EmulatedRig}. The
 * plant gets the force that the bridge's pins give, never the one that was asked for.
 */
public final class ChipWiring implements Wiring {
  private final SoftwarePlant plant;
  private final EmulatedRig rig;
  private final Sampler sampler;
  private final Motor driver;
  private final double[] pose = new double[2];
  private final double[] force = new double[1];
  private boolean wasInHand;

  private final Motor motor =
      new Motor() {
        @Override
        public void drive(double[] wanted, double speed) throws HardwareFault {
          try {
            driver.drive(wanted, speed);
            plant.release();
          } finally {
            passForceOn();
          }
        }

        @Override
        public void stop() {
          driver.stop();
          passForceOn();
        }
      };

  /** The rig starts calibrated and homed. */
  public ChipWiring(RigDesign design, SoftwarePlant plant, Duration period) {
    this.plant = plant;
    plant.sample(pose);
    rig = new EmulatedRig(design, new Shafts(), period);
    try {
      sampler = rig.sampler();
      driver = rig.motor();
    } catch (HardwareFault fault) {
      throw new IllegalStateException("the drivers refuse the emulated chips", fault);
    }
  }

  /** The chips, to look at their pins or to make them fail. */
  public EmulatedRig rig() {
    return rig;
  }

  @Override
  public Sampler sampler() {
    return sampler;
  }

  @Override
  public Motor motor() {
    return motor;
  }

  @Override
  public void openSlot(long now) {
    plant.sample(pose);
    rig.advance(now);
    if (plant.isInHand() && !wasInHand) {
      homeAgain();
    }
    wasInHand = plant.isInHand();
    passForceOn();
  }

  /** A plant that is lifted jumps, which no real one does, and an encoder may lose its turns. */
  private void homeAgain() {
    try {
      rig.home();
    } catch (HardwareFault stillBroken) {
      // The sensor's next sample meets the same fault, and reports it.
    }
  }

  private void passForceOn() {
    if (!plant.isInHand()) {
      force[0] = rig.force();
      plant.drive(force, 0);
    }
  }

  /** The plant as its encoders' shafts meet it, with its scenario's error in the pole's zero. */
  private final class Shafts implements Mechanics {
    @Override
    public double position() {
      return plant.state(PolePlant.POSITION);
    }

    @Override
    public double encodedPosition() {
      return plant.isStuck(0) ? pose[0] : position();
    }

    @Override
    public double speed() {
      return plant.state(PolePlant.VELOCITY);
    }

    @Override
    public double angle() {
      return pose[1];
    }
  }
}
