/** What the single-channel networks see of a window. */
@NullMarked
package io.ictus.signal.picture;

import org.jspecify.annotations.NullMarked;
