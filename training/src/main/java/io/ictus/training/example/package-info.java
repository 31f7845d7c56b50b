/**
 * Draws labelled, augmented windows and sequences straight from the recordings on disk. Memory does
 * not grow with the amount of EEG, and every image is made by the signal path that serves the
 * model.
 */
@NullMarked
package io.ictus.training.example;

import org.jspecify.annotations.NullMarked;
