/**
 * What the Nihon Kohden, Persyst and EEGLAB formats share: rows of binary values, pauses between
 * them, and side files. A format's package reads the headers and returns an {@link
 * io.ictus.ingest.binary.InterleavedReader}.
 */
@NullMarked
package io.ictus.ingest.binary;

import org.jspecify.annotations.NullMarked;
