/** Runs a recording through the nodes again, and shows what it holds. */
@NullMarked
package dev.upright.replay;

import org.jspecify.annotations.NullMarked;
