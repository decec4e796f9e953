/** Logs every input and decision of a node, and reads such logs back. */
@NullMarked
package dev.upright.recording;

import org.jspecify.annotations.NullMarked;
