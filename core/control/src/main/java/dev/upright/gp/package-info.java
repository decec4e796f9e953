/** Gaussian process regression over the slot index, with the paper's kernel. */
@NullMarked
package dev.upright.gp;

import org.jspecify.annotations.NullMarked;
