/** Printing, progress and Ctrl-C. */
@NullMarked
package io.ictus.cli.terminal;

import org.jspecify.annotations.NullMarked;
