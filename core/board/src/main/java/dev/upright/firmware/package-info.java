/** What the sensor's and the actuator's programs share. */
@NullMarked
package dev.upright.firmware;

import org.jspecify.annotations.NullMarked;
