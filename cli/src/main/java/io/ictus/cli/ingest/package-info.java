/**
 * The commands that supply EEG: {@code replay} and {@code ingest} publish it to Kafka, and {@code
 * simulate} writes it to files.
 */
@NullMarked
package io.ictus.cli.ingest;

import org.jspecify.annotations.NullMarked;
