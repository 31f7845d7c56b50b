/**
 * Draws labelled, augmented training examples straight from the recordings on disk. Memory use does
 * not grow with the amount of EEG, and every image is made by the same signal path as when the
 * model is served.
 *
 * <p>Start with {@link io.ictus.training.example.ExampleSource}, the interface that training uses.
 * {@link io.ictus.training.example.ExampleSampler} implements it for detectors, on sessions that
 * {@code SessionComposer} assembles and augments. {@link io.ictus.training.example.StateSampler}
 * does so for predictors, and {@link io.ictus.training.example.SegmentSampler} for collections of
 * short segments.
 */
@NullMarked
package io.ictus.training.example;

import org.jspecify.annotations.NullMarked;
