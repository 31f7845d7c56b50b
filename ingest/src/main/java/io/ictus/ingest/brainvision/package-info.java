/** BrainVision: a text header (.vhdr) that names a file of markers and one of binary samples. */
@NullMarked
package io.ictus.ingest.brainvision;

import org.jspecify.annotations.NullMarked;
