/**
 * What Ictus keeps in Kafka, and how to read it. A subscriber needs this module and nothing else.
 *
 * <p>Start at {@link io.ictus.schemas.Topic}, which ties each topic to its record, partitions and
 * retention, and at {@link io.ictus.schemas.TopicReader}. The records are generated from {@code
 * src/main/avro/ictus.avdl}.
 */
@NullMarked
package io.ictus.schemas;

import org.jspecify.annotations.NullMarked;
