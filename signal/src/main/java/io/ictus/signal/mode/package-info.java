/** Empirical mode decomposition and the Hilbert transform of its modes. */
@NullMarked
package io.ictus.signal.mode;

import org.jspecify.annotations.NullMarked;
