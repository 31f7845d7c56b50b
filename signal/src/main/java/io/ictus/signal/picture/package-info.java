/**
 * Draws one channel's window as the input of a single-channel network.
 *
 * <p>Start with {@link io.ictus.signal.picture.Picture}, which has one implementation for each
 * paper's network. {@link io.ictus.signal.frame.ChannelSpec} puts these pictures into frames.
 */
@NullMarked
package io.ictus.signal.picture;

import org.jspecify.annotations.NullMarked;
