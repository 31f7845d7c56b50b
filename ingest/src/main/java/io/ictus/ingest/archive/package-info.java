/**
 * Unpacks gzip and zip files into a private temporary folder, within limits. Start with {@link
 * io.ictus.ingest.archive.Archive}.
 */
@NullMarked
package io.ictus.ingest.archive;

import org.jspecify.annotations.NullMarked;
