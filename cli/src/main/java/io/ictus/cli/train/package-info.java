/**
 * The commands that make and measure models: {@code train}, {@code evaluate}, {@code models} and
 * {@code reproduce}.
 */
@NullMarked
package io.ictus.cli.train;

import org.jspecify.annotations.NullMarked;
