/**
 * Reads channel labels and derives the standard bipolar montage from them.
 *
 * <p>Start with {@link io.ictus.signal.montage.Montage#resolve}. It reads the labels together as
 * {@link io.ictus.signal.montage.SourceLabels}, each a {@link
 * io.ictus.signal.montage.ChannelLabel}, and expresses each bipolar pair as a {@link
 * io.ictus.signal.montage.Derivation}, which is a signed sum of the source's channels.
 */
@NullMarked
package io.ictus.signal.montage;

import org.jspecify.annotations.NullMarked;
