/**
 * The inner loops of resampling, correlation and recurrence plots, in a scalar and a vector
 * implementation. This package is not an API.
 *
 * <p>Start with {@link io.ictus.signal.kernel.Kernels}. The vector implementation is compiled
 * separately, from {@code src/main/java-vector}.
 */
@NullMarked
package io.ictus.signal.kernel;

import org.jspecify.annotations.NullMarked;
