/**
 * Gets EEG into Kafka.
 *
 * <pre>
 * EegSource ---> Acquisition ---> ChunkPublisher ---------> eeg.chunks
 * (EDF file,     cuts chunks,     Disruptor ring, then      eeg.sessions
 *  simulator)    keeps the Pace   the Kafka producer
 * '------- the source's thread ------'  '- the ring's thread -'
 * </pre>
 *
 * <p>A replay is an ordinary source, so nothing downstream treats a file differently from a bed.
 */
@NullMarked
package io.ictus.ingest;

import org.jspecify.annotations.NullMarked;
