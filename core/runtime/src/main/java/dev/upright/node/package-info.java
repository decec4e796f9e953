/** What a node is, and the boundaries through which it sees the world. */
@NullMarked
package dev.upright.node;

import org.jspecify.annotations.NullMarked;
