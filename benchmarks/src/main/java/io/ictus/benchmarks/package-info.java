/** JMH benchmarks of the signal kernels. {@code benchmarks/run} sets them beside NumPy's. */
@NullMarked
package io.ictus.benchmarks;

import org.jspecify.annotations.NullMarked;
