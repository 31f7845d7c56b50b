/** Reads a session's EEG, frames and scores back from Kafka, for viewing and export. */
@NullMarked
package io.ictus.gateway.archive;

import org.jspecify.annotations.NullMarked;
