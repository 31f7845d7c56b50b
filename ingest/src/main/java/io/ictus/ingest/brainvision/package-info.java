/**
 * Reads BrainVision recordings. Each consists of a text header (.vhdr), a marker file (.vmrk) and a
 * file of samples (.eeg or .dat). Start with {@link io.ictus.ingest.brainvision.BrainVisionReader}.
 */
@NullMarked
package io.ictus.ingest.brainvision;

import org.jspecify.annotations.NullMarked;
