/** The messages between the nodes, their topics and their wire format. */
@NullMarked
package dev.upright.protocol;

import org.jspecify.annotations.NullMarked;
