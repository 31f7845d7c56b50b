/**
 * Runs a model's networks on frames with DJL's ONNX Runtime engine. PyTorch is never loaded here.
 *
 * <p>Start with {@link io.ictus.model.inference.Scorer}, which combines the outputs of the networks
 * into one score for each window. {@code LoadedMember} runs one network on frames, and {@link
 * io.ictus.model.inference.Graph} wraps its ONNX session.
 */
@NullMarked
package io.ictus.model.inference;

import org.jspecify.annotations.NullMarked;
