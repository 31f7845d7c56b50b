/**
 * Causal filters for multichannel signals, whose state can be saved and restored.
 *
 * <p>Start with {@link io.ictus.signal.filter.Biquad}, which provides the high-pass and the mains
 * notches. {@link io.ictus.signal.filter.Resampler} converts between sampling rates.
 */
@NullMarked
package io.ictus.signal.filter;

import org.jspecify.annotations.NullMarked;
