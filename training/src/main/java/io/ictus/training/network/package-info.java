/**
 * The networks, each written once as a function of {@code Tensor}s.
 *
 * <p>Running that function trains with DJL's PyTorch engine. Running it with an {@code OnnxGraph}
 * attached records every step, which is the export.
 */
@NullMarked
package io.ictus.training.network;

import org.jspecify.annotations.NullMarked;
