/** Reads channel labels and derives the standard bipolar montage from them. */
@NullMarked
package io.ictus.signal.montage;

import org.jspecify.annotations.NullMarked;
