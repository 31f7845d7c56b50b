/**
 * What Ictus keeps in Kafka, and how to read it.
 *
 * <p>The records are defined in {@code src/main/avro/ictus.avdl}. Those generated into {@code
 * io.ictus.schemas.event} are public; those in {@code io.ictus.schemas.state} are the topologies'
 * own. {@link io.ictus.schemas.Topic} ties each topic to its record, partitions and retention. A
 * subscriber needs this module and nothing else.
 */
@NullMarked
package io.ictus.schemas;

import org.jspecify.annotations.NullMarked;
