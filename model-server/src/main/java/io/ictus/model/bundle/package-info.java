/**
 * Reads and writes stored models. A model is a folder with {@code manifest.json} and an ONNX graph
 * for each of its networks, which are called members.
 *
 * <p>Start with {@link io.ictus.model.bundle.ModelBundle}, which loads such a folder. {@link
 * io.ictus.model.bundle.ModelManifest} defines the contents of the manifest.
 */
@NullMarked
package io.ictus.model.bundle;

import org.jspecify.annotations.NullMarked;
