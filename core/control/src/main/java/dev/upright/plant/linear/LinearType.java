package dev.upright.plant.linear;

import dev.upright.config.Setting;
import dev.upright.control.LinearSystem;
import dev.upright.control.Matrix;
import dev.upright.control.Spectrum;
import dev.upright.plant.Key;
import dev.upright.plant.LinearPlant;
import dev.upright.plant.PlantModel;
import dev.upright.plant.PlantType;
import java.util.Collections;
import java.util.List;

/** Reads a {@link LinearPlant}. */
public final class LinearType implements PlantType {
  private static final String SQUARE = "\"allOf\": [{\"$ref\": \"#/definitions/square\"}]";
  private static final String ROWS = "\"allOf\": [{\"$ref\": \"#/definitions/rows\"}]";

  private static final Key MAX_FORCE =
      Key.positive("max_force", "The bound on each input.").or(Double.POSITIVE_INFINITY);

  private static final List<Key> KEYS =
      List.of(
          Key.withRule("a", "A, as rows or as a diagonal.", SQUARE),
          Key.withRule("b", "B, as rows.", ROWS),
          Key.withRule("w", "The covariance of w per slot, as rows or as a diagonal.", SQUARE),
          Key.withRule(
              "continuous",
              "Whether the system is x' = Ax + Bu instead.",
              "\"type\": \"boolean\", \"default\": false"),
          Key.withRule(
              "angle_index",
              "The state that decides whether the plant is held.",
              "\"type\": \"integer\", \"minimum\": 0, \"maximum\": 63, \"default\": 0"),
          MAX_FORCE);

  @Override
  public String name() {
    return "linear";
  }

  @Override
  public String description() {
    return "x+ = Ax + Bu + w, of any size.";
  }

  @Override
  public List<Key> keys() {
    return KEYS;
  }

  @Override
  public LinearPlant read(Setting model) {
    Key.allow(model, KEYS);
    Setting a = model.get("a");
    if (!a.isList() || a.list().isEmpty() || a.list().size() > PlantModel.MAX_SIZE) {
      throw a.expected("a square matrix of 1 to " + PlantModel.MAX_SIZE + " rows");
    }
    int n = a.list().size();
    LinearSystem system =
        new LinearSystem(a.square(n), model.get("b").matrix(n, PlantModel.MAX_SIZE));
    Setting w = model.get("w").or(Collections.nCopies(n, 0));
    Matrix W = w.square(n);
    if (!W.equals(W.transpose()) || !Spectrum.isPositiveSemidefinite(W)) {
      throw w.error("a covariance must be symmetric, with no negative eigenvalue");
    }
    return new LinearPlant(
        system,
        model.get("continuous").or(false).flag(),
        W,
        model.get("angle_index").or(0).integer(0, n - 1),
        MAX_FORCE.in(model));
  }
}
