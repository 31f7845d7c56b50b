/**
 * Reads EEGLAB data sets: a MAT file (.set) that holds its samples or names a file of them (.fdt).
 * Start with {@link io.ictus.ingest.eeglab.Eeglab}.
 */
@NullMarked
package io.ictus.ingest.eeglab;

import org.jspecify.annotations.NullMarked;
