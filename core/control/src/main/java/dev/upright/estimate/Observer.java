package dev.upright.estimate;

import dev.upright.control.Matrix;
import dev.upright.plant.PlantModel;

/** The gains for estimating a model's state, solved once and shared by its plants. Immutable. */
public interface Observer {
  static Observer of(PlantModel model, double period) {
    return model.observer(period);
  }

  Estimator newEstimator();

  /** Returns the covariance of the estimate's error in the steady state. */
  Matrix error();
}
