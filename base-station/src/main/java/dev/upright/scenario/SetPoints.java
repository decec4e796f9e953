package dev.upright.scenario;

import dev.upright.config.Problems;
import dev.upright.config.Setting;
import dev.upright.control.DesignException;
import dev.upright.control.Vector;
import dev.upright.plant.PlantModel;
import dev.upright.plant.Variable;
import dev.upright.protocol.Message;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Checks a set-point against a scenario, before any actuator is asked to take it. */
public final class SetPoints {
  private SetPoints() {}

  /**
   * Returns the value in SI units, if the named plant, or else all, can be held there.
   *
   * @param plants each plant's group, by its name
   */
  public static Vector read(Setting in, String plant, Map<String, Group> plants) {
    Map<String, Group> groups = new TreeMap<>();
    plants.forEach(
        (name, group) -> {
          if (plant.equals(Message.ALL) || plant.equals(name)) {
            groups.put(group.name(), group);
          }
        });
    Vector value = Vector.EMPTY;
    for (Group group : groups.values()) {
      value = read(in, group);
    }
    return value;
  }

  private static Vector read(Setting in, Group group) {
    PlantModel model = group.loop().model();
    List<Variable> outputs = model.setPointVariables();
    if (outputs.isEmpty()) {
      throw in.error("a plant of type " + model.type() + " takes no set-point");
    }
    List<Setting> typed = in.vector(outputs.size());
    double[] numbers = new double[outputs.size()];
    Arrays.setAll(numbers, i -> typed.get(i).in(outputs.get(i).dimension()).number());
    Problems.requireSound(in);
    try {
      return group.loop().equilibria().at(Vector.of(numbers), group.limits()).value();
    } catch (DesignException e) {
      throw in.error("for " + group.name() + ", " + e.getMessage());
    }
  }
}
