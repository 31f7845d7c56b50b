/**
 * The Kafka Streams topology that slides windows over {@code eeg.chunks} and writes {@code
 * eeg.frames}. Start with {@link io.ictus.stream.FramingTopology} for the wiring, then read {@code
 * FramingProcessor}, which handles each chunk.
 *
 * <p>The topology does not use the DSL's time windows. Stream time is shared by every bed in a
 * task, so a replay dated 2076 would close the windows of all live beds. Instead, windows are
 * positioned by each session's own sample index, and are kept in two state stores:
 *
 * <pre>
 * sessions   id       -> filter state and the unfinished second, rewritten with each chunk
 * epochs     id/slot  -> one finished second, written once, in a ring as long as the window
 * </pre>
 *
 * <p>No record may stop the topology, since it would do so again at each restart. {@code
 * FramedBlock} finds every fault before anything is written, {@code WorkLimit} keeps a transaction
 * within its time, and {@code MemoryLimit} keeps the sessions within the heap.
 */
@NullMarked
package io.ictus.stream;

import org.jspecify.annotations.NullMarked;
