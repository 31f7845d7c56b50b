/**
 * The images that networks take as input.
 *
 * <p>A {@link io.ictus.signal.frame.FrameSpec} names a kind of image and its size. Images are
 * packed to a byte per value as soon as they are made, so that training sees exactly what crosses
 * Kafka. In every kind, 0 stands for "no signal": a missing or flat derivation, or a second from
 * before the signal began.
 */
@NullMarked
package io.ictus.signal.frame;

import org.jspecify.annotations.NullMarked;
