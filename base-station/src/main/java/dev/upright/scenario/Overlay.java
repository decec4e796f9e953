package dev.upright.scenario;

import dev.upright.config.BadInputException;
import dev.upright.config.Setting;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** How one scenario's settings go over another's: by {@code extends}, and by {@code --set}. */
public final class Overlay {
  private Overlay() {}

  /** Maps merge, unless their types differ. Plant groups merge by name. The rest is replaced. */
  static Setting merge(Setting under, Setting over) {
    if (!under.isMap() || !over.isMap() || changesType(under, over)) {
      return over;
    }
    // Starting from the upper map keeps its origin, which is the file that the user can mend.
    Setting merged = over.replacedBy(Map.of());
    for (String key : under.entries().keySet()) {
      merged = merged.with(key, under.get(key));
    }
    for (String key : over.entries().keySet()) {
      Setting below = under.get(key);
      Setting above = over.get(key);
      boolean groups = key.equals("plants") && below.isList() && above.isList();
      merged = merged.with(key, groups ? mergeGroups(below, above) : merge(below, above));
    }
    return merged;
  }

  private static boolean changesType(Setting under, Setting over) {
    return under.get("type").isPresent()
        && over.get("type").isPresent()
        && !over.get("type").text().equals(under.get("type").text());
  }

  private static Setting mergeGroups(Setting under, Setting over) {
    List<Setting> groups = new ArrayList<>(under.list());
    Set<String> seen = new HashSet<>();
    for (Setting group : over.list()) {
      String name = group.get("name").name();
      if (!seen.add(name)) {
        throw group.get("name").error("two groups are named '" + name + "'");
      }
      int index = indexOf(name, groups);
      if (index < 0) {
        groups.add(group);
      } else {
        groups.set(index, Capitals.lowered(merge(Capitals.lowered(groups.get(index)), group)));
      }
    }
    return over.withItems(groups);
  }

  private static int indexOf(String name, List<Setting> items) {
    return IntStream.range(0, items.size())
        .filter(i -> items.get(i).isMap() && items.get(i).get("name").or("").text().equals(name))
        .findFirst()
        .orElse(-1);
  }

  /** Applies {@code key.path=value}. A step into a list is an index, or a group's name. */
  public static Setting assign(Setting scenario, String assignment) {
    int equals = assignment.indexOf('=');
    if (equals < 1) {
      throw new BadInputException("--set: found '" + assignment + "'; expected key.path=value");
    }
    String path = assignment.substring(0, equals).strip();
    return assign(scenario, path, Setting.parse("--set " + path, assignment.substring(equals + 1)));
  }

  /** Puts a value at a path that is written as for {@code --set}. */
  public static Setting assign(Setting scenario, String path, Setting value) {
    List<String> steps = List.of(path.replace("]", "").split("[.\\[]", -1));
    return Capitals.loweredInGroups(assign(Capitals.loweredInGroups(scenario), steps, value));
  }

  /** Puts a value at a path of keys, merging it as {@code extends} would. */
  public static Setting assign(Setting target, List<String> path, Setting value) {
    if (path.isEmpty()) {
      return merge(target, value);
    }
    String step = path.get(0);
    List<String> rest = path.subList(1, path.size());
    if (path.size() > 20) {
      throw value.error("the path is over 20 keys long");
    }
    if (target.isList()) {
      List<Setting> items = new ArrayList<>(target.list());
      int index = step.matches("\\d{1,9}") ? Integer.parseInt(step) : indexOf(step, items);
      if (index < 0 || index >= items.size()) {
        throw value.error(
            "the list has " + items.size() + " entries, and '" + step + "' is none of them");
      }
      items.set(index, assign(items.get(index), rest, value));
      return target.withItems(items);
    }
    if (target.isPresent() && !target.isMap()) {
      throw value.error("'" + step + "' is sought in a single value, which has no keys");
    }
    Setting empty = value.replacedBy(Map.of());
    Setting map = target.isPresent() ? target : empty;
    boolean retyped = rest.isEmpty() && changesType(map, empty.with(step, value));
    String key = rest.isEmpty() ? step : Capitals.keyIn(map, step);
    return (retyped ? empty : map).with(key, assign(map.get(key), rest, value));
  }
}
