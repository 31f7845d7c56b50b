/** Draws frames for people. The pixels are those that a network gets. */
@NullMarked
package io.ictus.cli.render;

import org.jspecify.annotations.NullMarked;
