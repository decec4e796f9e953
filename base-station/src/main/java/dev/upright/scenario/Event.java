package dev.upright.scenario;

import dev.upright.config.Dimension;
import dev.upright.config.Setting;
import dev.upright.protocol.Message;
import java.util.Map;

/**
 * Something that happens to a cell at a set time, in s.
 *
 * @param plant a plant's name, or {@link Message#ALL}
 * @param length of an outage or a push, in s
 * @param torque of a push, in N m
 */
public record Event(double at, Action action, String plant, double length, double torque) {
  /** What happens. The last three stand in for the operator. */
  public enum Action {
    STOP_SENSOR,
    STOP_ACTUATOR,
    OUTAGE,
    PUSH,
    ARM,
    STOP,
    SWING_UP
  }

  static Event read(Setting in, Map<String, Group> plants) {
    in.allow("at", "do", "plant", "length", "torque");
    Action action = in.get("do").oneOf(Action.class);
    boolean lasts = action == Action.OUTAGE || action == Action.PUSH;
    if (action == Action.OUTAGE) {
      in.allow("at", "do", "plant", "length");
    } else if (!lasts) {
      in.allow("at", "do", "plant");
    }
    boolean kills = action == Action.STOP_SENSOR || action == Action.STOP_ACTUATOR;
    String plant = (kills ? in.get("plant") : in.get("plant").or(Message.ALL)).text();
    Group group = plants.get(plant);
    if (group == null && !plant.equals(Message.ALL)) {
      throw in.get("plant").expected("the name of one of this cell's " + plants.size() + " plants");
    }
    boolean needsPole = action == Action.PUSH || action == Action.SWING_UP;
    if (needsPole && group != null && group.loop().model().pushScale() == 0) {
      throw in.get("plant").expected("a cart-pole");
    }
    return new Event(
        in.get("at").in(Dimension.TIME).between(0, ScenarioReader.MAX_TIME),
        action,
        plant,
        lasts ? length(in) : 0,
        action == Action.PUSH ? in.get("torque").in(Dimension.TORQUE).number() : 0);
  }

  static double length(Setting in) {
    Setting length = in.get("length").in(Dimension.TIME);
    length.positive();
    return length.between(0, ScenarioReader.MAX_TIME);
  }

  public boolean concernsAll() {
    return plant.equals(Message.ALL);
  }

  public boolean concerns(String name) {
    return concernsAll() || plant.equals(name);
  }
}
