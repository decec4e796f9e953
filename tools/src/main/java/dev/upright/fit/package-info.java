/** Fitting a cart-pole's model to a log of its motion. */
@NullMarked
package dev.upright.fit;

import org.jspecify.annotations.NullMarked;
