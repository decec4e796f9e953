/** Linear systems and their optimal control. */
@NullMarked
package dev.upright.control;

import org.jspecify.annotations.NullMarked;
