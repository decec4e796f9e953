package dev.upright.recording;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The first value in which two entries differ.
 *
 * @param field its path within the line, such as did[0].drive[0]
 */
public record Mismatch(String field, String recorded, String replayed) {
  private static final int MAX_SHOWN = 200;

  static @Nullable Mismatch between(String path, JsonNode recorded, JsonNode replayed) {
    if (recorded.equals(replayed)) {
      return null;
    }
    Mismatch inner = null;
    if (recorded.isArray() && replayed.isArray()) {
      for (int i = 0; inner == null; i++) {
        inner = between(path + "[" + i + "]", recorded.path(i), replayed.path(i));
      }
    } else if (recorded.isObject() && replayed.isObject()) {
      Set<String> keys = new LinkedHashSet<>();
      recorded.fieldNames().forEachRemaining(keys::add);
      replayed.fieldNames().forEachRemaining(keys::add);
      for (String key : keys) {
        String below = path.isEmpty() ? key : path + "." + key;
        inner = inner != null ? inner : between(below, recorded.path(key), replayed.path(key));
      }
    }
    return inner != null ? inner : new Mismatch(path, shown(recorded), shown(replayed));
  }

  private static String shown(JsonNode value) {
    String text = value.isMissingNode() ? "nothing" : value.toString();
    return text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text;
  }
}
