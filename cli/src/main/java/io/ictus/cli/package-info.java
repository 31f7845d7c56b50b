/**
 * The {@code ictus} command. Each class named after a command parses its options and hands over to
 * the other modules; {@code kafka} holds the wiring that they share, and {@code terminal} what they
 * print with. Nothing in this module is an API.
 *
 * <p>Results go to standard output, all else to standard error. The exit status is 0 when done, 1
 * on failure, and 2 for a wrong call or unreadable input.
 */
@NullMarked
package io.ictus.cli;

import org.jspecify.annotations.NullMarked;
