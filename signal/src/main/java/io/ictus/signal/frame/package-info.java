/**
 * Builds the images that networks take as input. A frame is the set of such images for one window.
 *
 * <p>Start with {@link io.ictus.signal.frame.FrameSpec}, which names a kind of image and its size.
 * It creates a {@link io.ictus.signal.frame.FrameBuilder}, which is given one {@link
 * io.ictus.signal.frame.Epoch} a second. The default model uses {@link
 * io.ictus.signal.frame.ProfileSpec}.
 *
 * <p>Images are packed as soon as they are made, so that training sees exactly what is sent through
 * Kafka. A value takes one byte, or two in a waveform. In every kind of image, 0 means "no signal":
 * a missing or flat derivation, or a second from before the signal began.
 */
@NullMarked
package io.ictus.signal.frame;

import org.jspecify.annotations.NullMarked;
