/**
 * Turns raw samples into the traces that a person reads, in a montage and with filters of their
 * choice. The models see none of it.
 *
 * <p>Start with {@link io.ictus.signal.display.TracePage}.
 */
@NullMarked
package io.ictus.signal.display;

import org.jspecify.annotations.NullMarked;
