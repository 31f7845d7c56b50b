/**
 * The {@code ictus} command. A command parses its options and calls the other modules.
 *
 * <pre>
 * serve     demo, serve, alerts, token
 * ingest    replay, ingest, simulate
 * detect    detect, inspect
 * train     train, evaluate, models, reproduce
 * bench     bench
 * render    render
 * options   options that commands in several packages share
 * terminal  printing, progress, Ctrl-C and the exit status
 * </pre>
 *
 * <p>Results go to standard output, all else to standard error. The exit status is 0 when done, 1
 * on failure, and 2 for a wrong call or unreadable input.
 */
@NullMarked
package io.ictus.cli;

import org.jspecify.annotations.NullMarked;
