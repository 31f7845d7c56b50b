/**
 * Finds labelled recordings on disk and reads them, for training and evaluation.
 *
 * <p>Start with {@link io.ictus.training.data.Datasets}, which recognises the BIDS, CHB-MIT and
 * Siena layouts and returns a {@link io.ictus.training.data.Recording} for each file. {@link
 * io.ictus.training.data.Folds} splits recordings by subject, and {@link
 * io.ictus.training.data.Timeline} puts one subject's recordings in order of time.
 */
@NullMarked
package io.ictus.training.data;

import org.jspecify.annotations.NullMarked;
