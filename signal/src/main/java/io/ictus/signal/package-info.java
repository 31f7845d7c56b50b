/**
 * Turns raw EEG into the frames that models see. Pure computation: no Kafka, no DJL, no I/O.
 *
 * <pre>
 * Samples, in any layout and at any rate
 *   | Montage         bipolar derivations, from whatever the labels allow
 *   | high-pass       0.5 Hz
 *   | Resampler       to 256 Hz
 *   | notches         50 and 60 Hz
 * Epoch, one per whole second
 *   | FrameBuilder    one for each FrameSpec
 * packed image, one per builder and second
 * </pre>
 *
 * <p>Start with {@link io.ictus.signal.SignalPath}, which runs these steps for training, offline
 * detection and the streaming topology alike. It is causal, and its output depends on the samples
 * and their indices alone: never on how they were cut into blocks, nor on a save and restore in
 * between.
 */
@NullMarked
package io.ictus.signal;

import org.jspecify.annotations.NullMarked;
