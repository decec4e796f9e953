/** The Arduino that serves as a rig's I/O board: its protocol, its port, and flashing it. */
@NullMarked
package dev.upright.ioboard;

import org.jspecify.annotations.NullMarked;
