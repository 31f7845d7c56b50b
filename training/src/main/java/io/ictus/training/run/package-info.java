/**
 * Makes a model bundle from labelled recordings: it splits the subjects, trains the networks,
 * chooses the thresholds and measures the result on held-out data.
 *
 * <p>Start with {@link io.ictus.training.run.TrainingRun}, which trains a detector. {@link
 * io.ictus.training.run.AdaptationRun} adapts one to a patient, {@link
 * io.ictus.training.run.SegmentRun} trains one on short segments, and {@link
 * io.ictus.training.run.PredictorRun} trains a predictor.
 */
@NullMarked
package io.ictus.training.run;

import org.jspecify.annotations.NullMarked;
