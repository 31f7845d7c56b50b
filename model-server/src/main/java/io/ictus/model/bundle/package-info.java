/**
 * A model as it is stored: a folder with {@code manifest.json} and an ONNX graph for each member.
 */
@NullMarked
package io.ictus.model.bundle;

import org.jspecify.annotations.NullMarked;
