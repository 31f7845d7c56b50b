/** Runs a bundle's graphs with DJL's ONNX Runtime engine. PyTorch is never loaded here. */
@NullMarked
package io.ictus.model.inference;

import org.jspecify.annotations.NullMarked;
