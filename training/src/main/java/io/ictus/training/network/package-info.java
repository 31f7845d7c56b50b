/**
 * Defines the networks and exports them to ONNX.
 *
 * <p>Start with {@link io.ictus.training.network.Architecture}, which lists them, and {@link
 * io.ictus.training.network.Network}, which holds one with its weights. The default model uses
 * {@code ProfileNet}.
 *
 * <p>Each network is written once, as a function of {@code Tensor}s. Training runs that function on
 * DJL's PyTorch engine. Export runs it with an {@code OnnxGraph} attached, which records every
 * step.
 */
@NullMarked
package io.ictus.training.network;

import org.jspecify.annotations.NullMarked;
