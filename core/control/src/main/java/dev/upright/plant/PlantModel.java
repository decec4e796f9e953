package dev.upright.plant;

import dev.upright.config.Setting;
import dev.upright.control.LinearSystem;
import dev.upright.control.Matrix;
import java.util.List;
import java.util.Map;

/** A plant as a scenario describes it. Immutable. */
public sealed interface PlantModel permits CartPole, LinearPlant {
  /** The most states, and the most inputs, that a plant may have. */
  int MAX_SIZE = 64;

  static PlantModel read(Setting model) {
    if (!model.isPresent()) {
      throw model.expected("a map with a type and its parameters");
    }
    return switch (model.get("type").oneOf(List.of("cart-pole", "linear"))) {
      case "cart-pole" -> CartPole.read(model);
      default -> LinearPlant.read(model);
    };
  }

  /** Returns the keys and values that {@link #read} takes. */
  Map<String, Object> toMap();

  List<String> stateNames();

  int states();

  int inputs();

  /** Returns how many values one sample holds. */
  int outputs();

  /** Returns the component of the state that decides whether the plant is held. */
  int angleIndex();

  /** Returns the bound on each input, which may be infinite. */
  double maxForce();

  /** Returns x⁺ = Ax + Bu over one slot, about the upright state. */
  LinearSystem linearise(double period);

  /** Returns W, the covariance of what noise adds to the state in one slot. */
  Matrix noise(double period);

  /** Returns the full model, nonlinear where the plant is. */
  Dynamics dynamics(double period);
}
