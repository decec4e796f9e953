package dev.upright.plant;

import dev.upright.config.Setting;
import dev.upright.control.LinearSystem;
import dev.upright.control.Matrix;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A pole hinged on a driven cart, in SI units. {@link CartPoleMotion} has its equations.
 *
 * @param poleCenter from the pivot to the pole's centre of mass
 * @param poleInertia about the pole's centre of mass
 * @param trackLength centred on position 0
 * @param forceNoise the standard deviation of a force on the cart that is drawn once per slot
 * @param torqueNoise likewise, on the pole
 * @param positionStep one encoder count, or 0 for an exact sensor
 * @param angleStep likewise
 */
public record CartPole(
    double cartMass,
    double poleMass,
    double poleCenter,
    double poleInertia,
    double cartDamping,
    double poleDamping,
    double dryFriction,
    double maxForce,
    double trackLength,
    double forceNoise,
    double torqueNoise,
    double positionStep,
    double angleStep,
    ResidualForce residual)
    implements PlantModel {
  public static final int POSITION = 0;
  public static final int VELOCITY = 1;
  public static final int ANGLE = 2;
  public static final int ANGULAR_VELOCITY = 3;

  /** In m/s². */
  public static final double GRAVITY = 9.81;

  static CartPole read(Setting model) {
    model.allow(
        "type",
        "cart_mass",
        "pole_mass",
        "pole_center",
        "pole_inertia",
        "cart_damping",
        "pole_damping",
        "dry_friction",
        "max_force",
        "track_length",
        "force_noise",
        "torque_noise",
        "position_step",
        "angle_step",
        "residual");
    return new CartPole(
        model.get("cart_mass").positive(),
        model.get("pole_mass").positive(),
        model.get("pole_center").positive(),
        model.get("pole_inertia").or(0).nonNegative(),
        model.get("cart_damping").or(0).nonNegative(),
        model.get("pole_damping").or(0).nonNegative(),
        model.get("dry_friction").or(0).nonNegative(),
        model.get("max_force").or(10).positive(),
        model.get("track_length").or(1).positive(),
        model.get("force_noise").or(0.05).nonNegative(),
        model.get("torque_noise").or(0.002).nonNegative(),
        model.get("position_step").or(0).nonNegative(),
        model.get("angle_step").or(0).nonNegative(),
        ResidualForce.read(model.get("residual")));
  }

  @Override
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("type", "cart-pole");
    map.put("cart_mass", cartMass);
    map.put("pole_mass", poleMass);
    map.put("pole_center", poleCenter);
    map.put("pole_inertia", poleInertia);
    map.put("cart_damping", cartDamping);
    map.put("pole_damping", poleDamping);
    map.put("dry_friction", dryFriction);
    map.put("max_force", maxForce);
    map.put("track_length", trackLength);
    map.put("force_noise", forceNoise);
    map.put("torque_noise", torqueNoise);
    map.put("position_step", positionStep);
    map.put("angle_step", angleStep);
    if (!residual.equals(ResidualForce.NONE)) {
      map.put("residual", residual.toMap());
    }
    return map;
  }

  /** Returns m, the mass that moves along the track. */
  public double mass() {
    return cartMass + poleMass;
  }

  /** Returns h, the pole's first moment about the pivot. */
  public double moment() {
    return poleMass * poleCenter;
  }

  /** Returns J, the pole's inertia about the pivot. */
  public double pivotInertia() {
    return poleInertia + poleMass * poleCenter * poleCenter;
  }

  @Override
  public List<String> stateNames() {
    return List.of("position", "velocity", "angle", "angular_velocity");
  }

  @Override
  public int states() {
    return 4;
  }

  @Override
  public int inputs() {
    return 1;
  }

  @Override
  public int outputs() {
    return 2;
  }

  @Override
  public int angleIndex() {
    return ANGLE;
  }

  /** Dry friction has no slope worth designing for, and is left out. */
  @Override
  public LinearSystem linearise(double period) {
    LinearSystem loaded = underLoads(period);
    return new LinearSystem(loaded.A(), loaded.B().block(0, 0, 4, 1));
  }

  /** Returns the linear model with two inputs: a force on the cart and a torque on the pole. */
  public LinearSystem underLoads(double period) {
    double m = mass();
    double h = moment();
    double J = pivotInertia();
    double D = m * J - h * h;
    Matrix A =
        Matrix.of(
            new double[] {0, 1, 0, 0},
            new double[] {0, -J * cartDamping / D, -h * h * GRAVITY / D, h * poleDamping / D},
            new double[] {0, 0, 0, 1},
            new double[] {0, h * cartDamping / D, m * h * GRAVITY / D, -m * poleDamping / D});
    Matrix B =
        Matrix.of(
            new double[] {0, 0},
            new double[] {J / D, -h / D},
            new double[] {0, 0},
            new double[] {-h / D, m / D});
    return new LinearSystem(A, B).discretise(period);
  }

  @Override
  public Matrix noise(double period) {
    Matrix loads = Matrix.diagonal(forceNoise * forceNoise, torqueNoise * torqueNoise);
    return underLoads(period).B().sandwich(loads);
  }

  @Override
  public Dynamics dynamics(double period) {
    return new CartPoleDynamics(this, period);
  }
}
