/**
 * Generates reproducible, synthetic scalp EEG for tests and demonstrations. Results on it say
 * nothing about clinical accuracy.
 *
 * <p>Start with {@link io.ictus.ingest.simulator.Scenario}, which describes a patient, and {@link
 * io.ictus.ingest.simulator.Simulator}, which generates the samples. Background rhythms, blinks,
 * muscle artefacts and seizures are each an {@code Activity}: a waveform that spreads over the
 * {@code Scalp} from a point.
 */
@NullMarked
package io.ictus.ingest.simulator;

import org.jspecify.annotations.NullMarked;
