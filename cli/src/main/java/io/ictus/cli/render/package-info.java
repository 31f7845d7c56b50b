/** Draws frames as pictures, from the same values that a network is given. */
@NullMarked
package io.ictus.cli.render;

import org.jspecify.annotations.NullMarked;
