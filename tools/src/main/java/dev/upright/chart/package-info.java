/** Reports as single HTML pages that work offline. */
@NullMarked
package dev.upright.chart;

import org.jspecify.annotations.NullMarked;
