/**
 * Seeded, synthetic scalp EEG. It exercises the machinery and says nothing about clinical accuracy.
 *
 * <p>The signal is a sum of {@code Activity}s, each a waveform spread over the {@code Scalp} from a
 * point: background rhythms, blinks, muscle and seizures.
 */
@NullMarked
package io.ictus.ingest.simulator;

import org.jspecify.annotations.NullMarked;
