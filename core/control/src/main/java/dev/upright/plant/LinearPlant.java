package dev.upright.plant;

import dev.upright.config.Setting;
import dev.upright.control.LinearSystem;
import dev.upright.control.Matrix;
import dev.upright.control.Spectrum;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * x⁺ = Ax + Bu + w, of any size. Its sensor sees the whole state.
 *
 * @param continuous whether the system is x' = Ax + Bu instead, to be discretised exactly
 * @param W the covariance of w, per slot in either case
 */
public record LinearPlant(
    LinearSystem system, boolean continuous, Matrix W, int angleIndex, double maxForce)
    implements PlantModel {

  static LinearPlant read(Setting model) {
    model.allow("type", "a", "b", "w", "continuous", "angle_index", "max_force");
    Setting a = model.get("a");
    if (!a.isList() || a.list().isEmpty() || a.list().size() > MAX_SIZE) {
      throw a.expected("a square matrix of 1 to " + MAX_SIZE + " rows");
    }
    int n = a.list().size();
    LinearSystem system = new LinearSystem(a.square(n), model.get("b").matrix(n, MAX_SIZE));
    Setting w = model.get("w").or(Collections.nCopies(n, 0));
    Matrix W = w.square(n);
    if (!W.equals(W.transpose()) || !Spectrum.isPositiveSemidefinite(W)) {
      throw w.error("a covariance must be symmetric, with no negative eigenvalue");
    }
    Setting maxForce = model.get("max_force");
    return new LinearPlant(
        system,
        model.get("continuous").or(false).flag(),
        W,
        model.get("angle_index").or(0).integer(0, n - 1),
        maxForce.isPresent() ? maxForce.positive() : Double.POSITIVE_INFINITY);
  }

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
  public List<String> stateNames() {
    return IntStream.range(0, states()).mapToObj(i -> "x" + i).toList();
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
}
