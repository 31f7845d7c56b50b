/**
 * Reads the collections of short, labelled EEG segments on which the papers report, each in the
 * layout that its publisher uses.
 *
 * <p>Start with {@link io.ictus.training.segment.SegmentSet}, which opens a collection and lists
 * its {@link io.ictus.training.segment.Segment}s. {@link io.ictus.training.segment.Publication}
 * names the collections that are supported.
 */
@NullMarked
package io.ictus.training.segment;

import org.jspecify.annotations.NullMarked;
