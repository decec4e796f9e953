package dev.upright.fit;

import static dev.upright.plant.CartPole.GRAVITY;

import java.util.List;
import java.util.Locale;

/** A value that a fit reports, and the parameters that it is computed from. */
enum Quantity {
  CART_MASS("kg", Parameter.CART_MASS),
  POLE_CENTER("m", Parameter.LENGTH, Parameter.SHAPE),
  POLE_INERTIA("kg m^2", Parameter.LENGTH, Parameter.SHAPE),
  CART_DAMPING("N s/m", Parameter.CART_DAMPING),
  POLE_DAMPING("N m s/rad", Parameter.POLE_DAMPING),
  DRY_FRICTION("N", Parameter.DRY_FRICTION),
  FORCE_NOISE("N", Parameter.FORCE_NOISE),
  TORQUE_NOISE("N m", Parameter.TORQUE_NOISE),
  /** Of small swings about a fixed pivot. This and the rest are no keys of a scenario. */
  NATURAL_FREQUENCY("Hz", Parameter.LENGTH),
  POSITION_NOISE("m", Parameter.POSITION_NOISE),
  ANGLE_NOISE("rad", Parameter.ANGLE_NOISE),
  ANGLE_ZERO("rad", Parameter.ANGLE_ZERO),
  ANGLE_LAG("s", Parameter.ANGLE_LAG),
  FORCE_DELAY("s", Parameter.DELAY);

  private final String unit;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Parameter> sources;

  Quantity(String unit, Parameter... sources) {
    this.unit = unit;
    this.sources = List.of(sources);
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  String unit() {
    return unit;
  }

  List<Parameter> sources() {
    return sources;
  }

  boolean isInModel() {
    return compareTo(NATURAL_FREQUENCY) < 0;
  }

  double of(Candidate candidate) {
    return switch (this) {
      case POLE_CENTER -> candidate.model().poleCenter();
      case POLE_INERTIA -> candidate.model().poleInertia();
      case NATURAL_FREQUENCY ->
          Math.sqrt(GRAVITY / candidate.get(Parameter.LENGTH)) / (2 * Math.PI);
      default -> candidate.get(sources.get(0));
    };
  }
}
