/** What every package's {@code setup} needs: questions, settings files and services. */
@NullMarked
package dev.upright.install;

import org.jspecify.annotations.NullMarked;
