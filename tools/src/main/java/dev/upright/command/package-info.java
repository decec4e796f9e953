/** The {@code upright} command. */
@NullMarked
package dev.upright.command;

import org.jspecify.annotations.NullMarked;
