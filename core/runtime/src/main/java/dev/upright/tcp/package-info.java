/**
 * Makes Linux's TCP retransmit within a slot or two, and recognises a link on which it does not.
 */
@NullMarked
package dev.upright.tcp;

import org.jspecify.annotations.NullMarked;
