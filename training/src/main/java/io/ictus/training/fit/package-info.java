/**
 * Trains the weights of one network, with checkpoints from which an interrupted run resumes.
 *
 * <p>Start with {@link io.ictus.training.fit.Trainer}. It takes a {@link
 * io.ictus.training.fit.Recipe} and a source of examples, and returns an ONNX graph.
 */
@NullMarked
package io.ictus.training.fit;

import org.jspecify.annotations.NullMarked;
