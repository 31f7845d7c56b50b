/**
 * Compares a model's alerts with the labelled seizures.
 *
 * <p>Start with {@link io.ictus.training.score.ScoreSeries}, which turns a recording's scores into
 * an {@link io.ictus.training.score.Outcome}. {@link io.ictus.training.score.Figures} summarises
 * outcomes, and {@link io.ictus.training.score.PredictionScore} scores predictors.
 *
 * <p>Detections are counted in two ways. {@link io.ictus.training.score.Szcore} is the field's
 * standard for long recordings. Its tolerances of 30 s before and 60 s after a seizure are too
 * lenient for short clips, so {@link io.ictus.training.score.Tally} also gives "clip figures",
 * which count a seizure only if an alert is raised during it.
 */
@NullMarked
package io.ictus.training.score;

import org.jspecify.annotations.NullMarked;
