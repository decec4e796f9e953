/** The paper's analog link: Rayleigh block fading and the decoder that undoes it. */
@NullMarked
package dev.upright.analog;

import org.jspecify.annotations.NullMarked;
