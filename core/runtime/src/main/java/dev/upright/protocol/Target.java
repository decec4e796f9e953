package dev.upright.protocol;

import dev.upright.control.Vector;

/**
 * Where a set-point order asks for a plant to be held.
 *
 * @param value in SI units
 * @param unit the SI unit that the operator's own unit stands for, or "" if none was typed
 */
public record Target(Vector value, String unit) {
  /** What any other order carries. */
  public static final Target NONE = new Target(Vector.EMPTY, "");
}
