/** The inner loops of resampling, correlation and recurrence plots. Not an API. */
@NullMarked
package io.ictus.signal.kernel;

import org.jspecify.annotations.NullMarked;
