/** Every method on one scenario, and the report that sets them side by side. */
@NullMarked
package dev.upright.compare;

import org.jspecify.annotations.NullMarked;
