/**
 * Answers for the trends of any span without reading Kafka, where a bed's steps lie among those of
 * every bed on its partition.
 *
 * <p>Start with {@link io.ictus.gateway.trend.TrendStore}. A thread of its own copies {@code
 * eeg.trends} into files, in which a step's place follows from its time. The files are only a
 * cache: they are rebuilt if they are lost, and deleted when Kafka has deleted their records.
 */
@NullMarked
package io.ictus.gateway.trend;

import org.jspecify.annotations.NullMarked;
