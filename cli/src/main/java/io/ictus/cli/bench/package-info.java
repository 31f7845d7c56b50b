/**
 * Loads a whole service in this process with simulated beds, and measures it.
 *
 * <pre>
 * LoadGenerator --chunks--&gt; service --scores--&gt; ScoreWatch     a read_committed consumer
 *                                   --alerts--&gt; WebWatch       a client of the event stream
 * </pre>
 *
 * Every latency counts from the {@code Schedule}, not from when something was sent, so any delay in
 * publishing is included in the latency.
 */
@NullMarked
package io.ictus.cli.bench;

import org.jspecify.annotations.NullMarked;
