package dev.upright.fit;

import static dev.upright.fit.Parameter.ANGLE_NOISE;
import static dev.upright.fit.Parameter.CART_DAMPING;
import static dev.upright.fit.Parameter.CART_MASS;
import static dev.upright.fit.Parameter.DRY_FRICTION;
import static dev.upright.fit.Parameter.FORCE_NOISE;
import static dev.upright.fit.Parameter.LENGTH;
import static dev.upright.fit.Parameter.POLE_DAMPING;
import static dev.upright.fit.Parameter.POSITION_NOISE;
import static dev.upright.fit.Parameter.SHAPE;
import static dev.upright.fit.Parameter.TORQUE_NOISE;

import dev.upright.plant.CartPole;
import dev.upright.plant.ResidualForce;
import java.util.EnumMap;
import java.util.Map;

/** A value for every {@link Parameter}: one explanation of a log. Immutable. */
final class Candidate {
  /** So heavy that nothing moves it, which makes a cart a fixed pivot. */
  private static final double FIXED_CART = 1e12;

  private final CartPole given;
  private final double period;
  private final Map<Parameter, Double> values;
  private final ResidualForce residual;

  private Candidate(
      CartPole given, double period, Map<Parameter, Double> values, ResidualForce residual) {
    this.given = given;
    this.period = period;
    this.values = values;
    this.residual = residual;
  }

  /** The scenario's own values. Its noises are per slot of {@code period} s. */
  static Candidate of(CartPole given, double period) {
    // Rounding to a step q adds noise of standard deviation q / √12.
    return new Candidate(given, period, new EnumMap<>(Parameter.class), given.residual())
        .with(CART_MASS, given.cartMass())
        .with(LENGTH, given.pivotInertia() / given.moment())
        .with(SHAPE, given.poleInertia() / (given.moment() * given.poleCenter()))
        .with(CART_DAMPING, given.cartDamping())
        .with(POLE_DAMPING, given.poleDamping())
        .with(DRY_FRICTION, given.dryFriction())
        .with(FORCE_NOISE, given.forceNoise())
        .with(TORQUE_NOISE, given.torqueNoise())
        .with(POSITION_NOISE, given.positionStep() / Math.sqrt(12))
        .with(ANGLE_NOISE, given.angleStep() / Math.sqrt(12));
  }

  double get(Parameter parameter) {
    return values.getOrDefault(parameter, 0.0);
  }

  /** A copy with the value, or the nearest that the parameter can have. */
  Candidate with(Parameter parameter, double value) {
    Map<Parameter, Double> changed = new EnumMap<>(values);
    changed.put(parameter, parameter.clamp(value));
    return new Candidate(given, period, changed, residual);
  }

  Candidate with(ResidualForce force) {
    return new Candidate(given, period, values, force);
  }

  double coordinate(Parameter parameter) {
    return parameter.coordinate(get(parameter), given);
  }

  /** A copy with one coordinate changed by {@code step}, as far as the parameter's range allows. */
  Candidate moved(Parameter parameter, double step) {
    return with(parameter, parameter.value(coordinate(parameter) + step, given));
  }

  double period() {
    return period;
  }

  /** The scenario's model with these values. */
  CartPole model() {
    return model(get(CART_MASS));
  }

  /** The model as it stood when the log was made: in a free swing, with its cart held. */
  CartPole modelFor(MotionLog log) {
    return model(log.hasCart() ? get(CART_MASS) : FIXED_CART);
  }

  private CartPole model(double cartMass) {
    double center = get(LENGTH) / (1 + get(SHAPE));
    return new CartPole(
        cartMass,
        given.poleMass(),
        center,
        get(SHAPE) * given.poleMass() * center * center,
        get(CART_DAMPING),
        get(POLE_DAMPING),
        get(DRY_FRICTION),
        given.maxForce(),
        given.trackLength(),
        get(FORCE_NOISE),
        get(TORQUE_NOISE),
        given.positionStep(),
        given.angleStep(),
        residual);
  }
}
