/**
 * Empirical mode decomposition and the Hilbert transform, from which HG-SANet's Hilbert spectrum is
 * drawn.
 *
 * <p>Start with {@link io.ictus.signal.mode.Emd}, which splits a signal into modes. {@link
 * io.ictus.signal.mode.Hilbert} then gives each mode's instantaneous amplitude and frequency.
 */
@NullMarked
package io.ictus.signal.mode;

import org.jspecify.annotations.NullMarked;
