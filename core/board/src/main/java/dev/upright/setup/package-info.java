/** The steps that the sensor's and the actuator's {@code setup} share. */
@NullMarked
package dev.upright.setup;

import org.jspecify.annotations.NullMarked;
