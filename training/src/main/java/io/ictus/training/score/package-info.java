/**
 * Compares detections with labels, in two ways.
 *
 * <p>{@link io.ictus.training.score.Szcore} is the field's standard for long recordings. Its
 * tolerances of 30 s before and 60 s after a seizure are too kind for short clips, so {@link
 * io.ictus.training.score.Tally} also counts a seizure only if an alert is raised during it.
 */
@NullMarked
package io.ictus.training.score;

import org.jspecify.annotations.NullMarked;
