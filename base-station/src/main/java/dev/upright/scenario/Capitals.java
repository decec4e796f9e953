package dev.upright.scenario;

import dev.upright.config.Setting;
import java.util.List;
import java.util.Locale;

/**
 * Lets matrices go by their capitals. They are lowered as each layer of a scenario is laid on, so
 * that a {@code Q} replaces the {@code q} of the scenario that it extends.
 */
final class Capitals {
  private static final List<String> WEIGHTS = List.of("Q", "R");
  private static final List<String> LINEAR = List.of("A", "B", "C", "W", "V");

  private Capitals() {}

  static Setting loweredInGroups(Setting scenario) {
    Setting groups = scenario.get("plants");
    return groups.isList()
        ? scenario.with(
            "plants", groups.withItems(groups.list().stream().map(Capitals::lowered).toList()))
        : scenario;
  }

  static Setting lowered(Setting group) {
    if (!group.isMap()) {
      return group;
    }
    Setting lowered = lower(group.renamed("K", "gain"), "lqr", WEIGHTS);
    Setting model = group.get("model");
    // In a model of another type, R and r may well be two things.
    if (!model.isMap() || !"linear".equals(model.get("type").plain())) {
      return lowered;
    }
    lowered = lower(lowered, "model", LINEAR);
    Setting truth = group.get("truth");
    return truth.isMap() ? lowered.with("truth", lower(truth, "model", LINEAR)) : lowered;
  }

  /** Returns the key under which a map holds a matrix that may already have been lowered. */
  static String keyIn(Setting map, String key) {
    boolean matrix = WEIGHTS.contains(key) || LINEAR.contains(key);
    return matrix && !map.get(key).isPresent() ? key.toLowerCase(Locale.ROOT) : key;
  }

  private static Setting lower(Setting owner, String key, List<String> capitals) {
    Setting map = owner.get(key);
    if (!map.isMap()) {
      return owner;
    }
    for (String capital : capitals) {
      map = map.renamed(capital, capital.toLowerCase(Locale.ROOT));
    }
    return owner.with(key, map);
  }
}
