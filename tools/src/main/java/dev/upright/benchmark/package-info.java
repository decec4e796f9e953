/** Measurements of Upright's own speed and memory. */
@NullMarked
package dev.upright.benchmark;

import org.jspecify.annotations.NullMarked;
