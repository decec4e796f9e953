/** A Raspberry Pi's pins and buses through Pi4J, and the seam where emulators take their place. */
@NullMarked
package dev.upright.board;

import org.jspecify.annotations.NullMarked;
