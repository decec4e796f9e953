/** Reports as single HTML pages that work offline, and their figures as SVG for print. */
@NullMarked
package dev.upright.chart;

import org.jspecify.annotations.NullMarked;
