/** The plants' models: what the nodes are told about the thing they control. */
@NullMarked
package dev.upright.plant;

import org.jspecify.annotations.NullMarked;
