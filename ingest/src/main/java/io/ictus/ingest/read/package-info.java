/**
 * Turns the signals of any file format or device into EEG in microvolts.
 *
 * <p>Each format implements {@link io.ictus.ingest.read.SignalReader}, which returns signals as
 * they are stored. Start with {@link io.ictus.ingest.read.ReaderSource}, which wraps a reader: it
 * selects the EEG channels, converts their units, and handles missing values and gaps. All formats
 * share that code, so the same EEG gives the same samples however it was saved.
 */
@NullMarked
package io.ictus.ingest.read;

import org.jspecify.annotations.NullMarked;
