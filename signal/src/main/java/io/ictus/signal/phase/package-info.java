/** One channel's phase space, rebuilt from delayed copies of it, and its recurrences. */
@NullMarked
package io.ictus.signal.phase;

import org.jspecify.annotations.NullMarked;
