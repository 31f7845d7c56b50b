/**
 * Gets EEG into Kafka.
 *
 * <pre>
 * SignalReader --> EegSource --> Acquisition --> ChunkPublisher --> Outbox --> eeg.chunks
 * (a file format,  (a reader's   cuts chunks,    Disruptor ring     direct,    eeg.sessions
 *  or LSL)          EEG, or the  keeps the Pace                     or a Spool
 *                   simulator)
 * '----------- the source's thread ----------'   '---- the ring's thread ---'
 * </pre>
 *
 * <p>A replay is an ordinary source, so nothing downstream treats a file differently from a bed.
 */
@NullMarked
package io.ictus.ingest;

import org.jspecify.annotations.NullMarked;
