/**
 * Reconstructs one channel's phase space from delayed copies of the signal, and computes recurrence
 * plots in it.
 *
 * <p>Start with {@link io.ictus.signal.phase.Embedding}, which estimates the delay and the
 * dimension. {@link io.ictus.signal.phase.Recurrences} makes the plots.
 */
@NullMarked
package io.ictus.signal.phase;

import org.jspecify.annotations.NullMarked;
