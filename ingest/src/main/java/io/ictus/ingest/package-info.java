/**
 * Reads EEG from files, devices and a simulator, and publishes it to Kafka.
 *
 * <pre>
 * SignalReader --> EegSource --> Acquisition --> ChunkPublisher --> Outbox --> eeg.chunks
 * (a file format,  (a reader's   cuts chunks,    Disruptor ring     direct,    eeg.sessions
 *  or LSL)          EEG, or the  keeps the Pace                     or a Spool
 *                   simulator)
 * '----------- the source's thread ----------'   '---- the ring's thread ---'
 * </pre>
 *
 * <p>Start with {@link io.ictus.ingest.EegSource}, which every source implements, and {@link
 * io.ictus.ingest.Acquisition}, which publishes one. {@link io.ictus.ingest.Recordings} opens a
 * file as a source. A replayed file is an ordinary source, so the later stages process it as they
 * do a live bed.
 */
@NullMarked
package io.ictus.ingest;

import org.jspecify.annotations.NullMarked;
