/**
 * The European Data Format: EDF, EDF+ and their 24-bit twin BDF.
 *
 * <p>{@link io.ictus.ingest.edf.EdfFile} reads one data record at a time, so memory does not grow
 * with the file. {@link io.ictus.ingest.edf.EdfSource} makes an EEG source of it. The header's
 * patient field is never read.
 */
@NullMarked
package io.ictus.ingest.edf;

import org.jspecify.annotations.NullMarked;
