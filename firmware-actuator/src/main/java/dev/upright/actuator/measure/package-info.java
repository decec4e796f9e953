/**
 * Moves a hanging rig under power, and finds its motor's constants and its model from the motion.
 */
@NullMarked
package dev.upright.actuator.measure;

import org.jspecify.annotations.NullMarked;
