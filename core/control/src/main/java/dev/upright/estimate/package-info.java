/** The sensor's estimate of the full state, from what its encoders show. */
@NullMarked
package dev.upright.estimate;

import org.jspecify.annotations.NullMarked;
