/** What the command lines of all programs share. */
@NullMarked
package dev.upright.cli;

import org.jspecify.annotations.NullMarked;
