/** Measures a real link. */
@NullMarked
package dev.upright.probe;

import org.jspecify.annotations.NullMarked;
