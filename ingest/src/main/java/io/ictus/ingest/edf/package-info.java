/**
 * Reads and writes the European Data Format: EDF, EDF+ and, for reading only, the 24-bit variant
 * BDF.
 *
 * <p>Start with {@link io.ictus.ingest.edf.EdfFile}, which reads one data record at a time, so that
 * memory does not grow with the file. {@link io.ictus.ingest.edf.EdfSource} makes an EEG source of
 * such a file, {@link io.ictus.ingest.edf.EdfFollower} follows those that a recorder is still
 * writing, and {@link io.ictus.ingest.edf.EdfWriter} writes one. {@link
 * io.ictus.ingest.edf.AnnotationFile} writes annotations alone. Of the header's patient field only
 * a digest is kept, to tell whether a file continues another.
 */
@NullMarked
package io.ictus.ingest.edf;

import org.jspecify.annotations.NullMarked;
