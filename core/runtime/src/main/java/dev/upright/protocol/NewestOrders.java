package dev.upright.protocol;

import java.util.LinkedHashMap;
import java.util.Map;

/** The newest order of each operator, by which repeated and overtaken ones are recognised. */
public final class NewestOrders {
  /** Each use of a command is a new operator, so the ones longest silent are forgotten. */
  private static final int OPERATORS = 64;

  private final Map<Long, Long> numbers = new LinkedHashMap<>();

  public boolean isNew(OrderId id) {
    return id.number() > numbers.getOrDefault(id.by(), 0L);
  }

  /** Notes an order that {@link #isNew}. */
  public void add(OrderId id) {
    numbers.remove(id.by());
    numbers.put(id.by(), id.number());
    if (numbers.size() > OPERATORS) {
      numbers.remove(numbers.keySet().iterator().next());
    }
  }
}
