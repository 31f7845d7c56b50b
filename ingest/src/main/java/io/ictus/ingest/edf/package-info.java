/**
 * Reads and writes the European Data Format: EDF, EDF+ and, for reading only, the 24-bit variant
 * BDF.
 *
 * <p>Start with {@link io.ictus.ingest.edf.EdfFile}, which reads one data record at a time, so that
 * memory does not grow with the file. {@link io.ictus.ingest.edf.EdfSource} makes an EEG source of
 * such a file, {@link io.ictus.ingest.edf.GrowingEdf} follows one that is still being recorded, and
 * {@link io.ictus.ingest.edf.EdfWriter} writes one. The header's patient field is never read.
 */
@NullMarked
package io.ictus.ingest.edf;

import org.jspecify.annotations.NullMarked;
