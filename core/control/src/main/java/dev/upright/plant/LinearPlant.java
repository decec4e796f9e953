package dev.upright.plant;

import dev.upright.config.Setting;
import dev.upright.control.LinearSystem;
import dev.upright.control.Matrix;
import dev.upright.estimate.Observer;
import dev.upright.plant.linear.FullStateObserver;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * x⁺ = Ax + Bu + w, of any size. Its sensor sees the whole state.
 *
 * @param continuous whether the system is x' = Ax + Bu instead, to be discretised exactly
 * @param W the covariance of w, per slot in either case
 */
public record LinearPlant(
    LinearSystem system, boolean continuous, Matrix W, int angleIndex, double maxForce)
    implements PlantModel {

  @Override
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("type", "linear");
    map.put("a", Setting.rows(system.A()));
    map.put("b", Setting.rows(system.B()));
    map.put("w", Setting.rows(W));
    map.put("continuous", continuous);
    map.put("angle_index", angleIndex);
    if (Double.isFinite(maxForce)) {
      map.put("max_force", maxForce);
    }
    return map;
  }

  @Override
  public List<Variable> stateVariables() {
    return Variable.numbered("x", states());
  }

  @Override
  public List<Variable> inputVariables() {
    return inputs() == 1
        ? List.of(new Variable("force", ""))
        : Variable.numbered("force", inputs());
  }

  @Override
  public List<Variable> outputVariables() {
    return Variable.numbered("y", outputs());
  }

  @Override
  public int states() {
    return system.states();
  }

  @Override
  public int inputs() {
    return system.inputs();
  }

  @Override
  public int outputs() {
    return states();
  }

  @Override
  public LinearSystem linearise(double period) {
    return continuous ? system.discretise(period) : system;
  }

  @Override
  public Matrix noise(double period) {
    return W;
  }

  @Override
  public Dynamics dynamics(double period) {
    return new LinearDynamics(linearise(period));
  }

  @Override
  public void measure(double[] state, double[] sample) {
    System.arraycopy(state, 0, sample, 0, states());
  }

  @Override
  public Matrix sensorNoise() {
    return Matrix.zeros(outputs(), outputs());
  }

  @Override
  public Observer observer(double period) {
    return new FullStateObserver(states());
  }

  @Override
  public double fallenAt() {
    return 0.5;
  }
}
