/**
 * Runs a scenario over a grid of settings and seeds, and reports the means with their intervals.
 */
@NullMarked
package dev.upright.sweep;

import org.jspecify.annotations.NullMarked;
