/** What both firmwares need to set up a rig: settings, checks and calibration. */
@NullMarked
package dev.upright.bringup;

import org.jspecify.annotations.NullMarked;
